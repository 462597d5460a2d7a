import { showProblem } from "../actions.js"
import { fill, html, render } from "../html.js"
import { forgetCart, loadCart, publishableKey } from "../store.js"
import { checkoutStep, summary } from "../summary.js"

const TEST_VALUES = [
  ["4111 1111 1111 1111", "Approved"],
  ["3782 822463 10005", "Approved, American Express"],
  ["4000 0000 0000 0002", "Declined"],
  ["4000 0000 0000 0010", "Wrong address: flagged for review"],
  ["999", "As the security code: rejected"],
  ["111000025", "A check's routing number"],
  ["4000000002", "As a check's account: declined"],
]

/** The refusals after which the cart may have another total. */
const NEW_TOTAL = ["total_changed", "promotion_ended", "credit_unavailable"]

const testValue = ([value, effect]) =>
  html`<div>
    <dt><code>${value}</code></dt>
    <dd>${effect}</dd>
  </div>`

const TEST_PANEL = html`<section class="panel">
  <h2>Test cards and checks</h2>
  <p class="hint">Make up the other details, and never enter real ones.</p>
  <dl class="test-values">${TEST_VALUES.map(testValue)}</dl>
</section>`

const form = (attribute, id) =>
  html`<first-data-payment
    publishable-key="${publishableKey}"
    ${attribute}="${id}"
    ask-po-number
  ></first-data-payment>`

const showReceipt = ({ detail }) => location.replace(`#/order/${detail.order.id}`)

export function paymentPage({ cart }) {
  const view = render(checkoutStep(cart, "Payment", form("cart-id", cart.id), TEST_PANEL))
  view.addEventListener("first-data-paid", (event) => {
    forgetCart()
    showReceipt(event)
  })
  view.addEventListener("first-data-error", ({ detail }) => {
    if (!NEW_TOTAL.includes(detail.code)) return
    const redraw = (changed) => fill(view.querySelector("#summary"), summary(changed))
    loadCart().then(redraw).catch(showProblem)
  })
  return view
}

/** `#/pay/<payment collection id>` pays what a draft or an edited order still owes. */
export function balancePage({ id }) {
  const view = render(
    html`<div class="columns">
      <section class="panel">
        <h1>Pay your balance</h1>
        ${form("payment-collection-id", id)}
      </section>
      ${TEST_PANEL}
    </div>`,
  )
  view.addEventListener("first-data-paid", showReceipt)
  return view
}
