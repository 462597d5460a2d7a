import { announce, on } from "../actions.js"
import { fill, html, money, render } from "../html.js"
import { picture } from "../pictures.js"
import { changeCart } from "../store.js"
import { totals } from "../summary.js"

const EMPTY = html`<section class="panel narrow">
  <h1>Your cart is empty</h1>
  <a class="button" href="#/">See the products</a>
</section>`

const line = ({ id, product_handle, title, quantity, unit_price }) =>
  html`<li data-id="${id}">
    ${picture(product_handle)}
    <span>${title}<br /><small>${money(unit_price)} each</small></span>
    <input
      type="number"
      min="1"
      max="999"
      value="${quantity}"
      required
      aria-label="Quantity of ${title}"
    />
    <button class="quiet" aria-label="Remove ${title}">Remove</button>
  </li>`

export function cartPage({ cart }) {
  if (!cart?.items.length) return render(EMPTY)
  const view = render(
    html`<div class="columns">
      <section class="panel">
        <h1>Cart</h1>
        <ul class="lines editable">
          ${cart.items.map(line)}
        </ul>
      </section>
      <section class="panel">
        <form class="promotion">
          <label>Promotion code <input name="code" placeholder="Try SAVE10" required /></label>
          <button class="quiet">Apply</button>
        </form>
        <div id="totals">${totals(cart)}</div>
        <a class="button" href="#/address">Check out</a>
      </section>
    </div>`,
  )
  const update = (changed) => {
    if (!changed.items.length) return fill(view, EMPTY)
    fill(view.querySelector("#totals"), totals(changed))
    announce(`The total is ${money(changed.total)}.`)
  }

  for (const row of view.querySelectorAll("[data-id]")) {
    const path = `/line-items/${row.dataset.id}`
    const quantity = row.querySelector("input")
    on(quantity, "change", async () => {
      if (!quantity.reportValidity()) return
      update(await changeCart(path, { quantity: quantity.valueAsNumber }))
    })
    on(row.querySelector("button"), "click", async () => {
      update(await changeCart(path, undefined, "DELETE"))
      row.remove()
    })
  }
  on(view.querySelector("form"), "submit", async () => {
    const code = view.querySelector("[name=code]").value.trim().toUpperCase()
    update(await changeCart("/promotions", { promo_codes: [code] }))
  })
  return view
}
