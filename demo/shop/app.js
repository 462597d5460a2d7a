import { showProblem } from "./actions.js"
import { accountPage, loginPage, subscriptionPage } from "./pages/account.js"
import { addressPage } from "./pages/address.js"
import { cartPage } from "./pages/cart.js"
import { balancePage, paymentPage } from "./pages/payment.js"
import { productsPage } from "./pages/products.js"
import { receiptPage } from "./pages/receipt.js"
import { shippingPage } from "./pages/shipping.js"
import { forgetCart, loadCart, loadCustomer, needsShipping } from "./store.js"

const PAGES = new Map([
  ["cart", cartPage],
  ["address", addressPage],
  ["shipping", shippingPage],
  ["payment", paymentPage],
  ["order", receiptPage],
  ["pay", balancePage],
  ["payment-collection", balancePage],
  ["login", loginPage],
  ["account", accountPage],
  ["subscription", subscriptionPage],
])

/** The earlier step that a page cannot do without. */
function missingStep(name, cart, customer) {
  if (name === "account" && !customer) return "login"
  if (name === "login" && customer) return "account"
  if (!["address", "shipping", "payment"].includes(name)) return null
  if (!cart?.items.length) return "cart"
  if (name === "address" || cart.completed_at) return null
  if (!cart.email || !cart.shipping_address?.postal_code) return "address"
  if (name === "shipping") return needsShipping(cart) ? null : "payment"
  return needsShipping(cart) && !cart.shipping_methods.length ? "shipping" : null
}

async function show(event) {
  const { hash } = location
  const [, name, id] = hash.split(/[/?]/)
  const customer = await loadCustomer()
  let cart = await loadCart()
  // On the payment page, the form finds the order of a cart that was paid before a reload.
  if (cart?.completed_at && name !== "payment") cart = forgetCart()
  const step = missingStep(name, cart, customer)
  if (step) return location.replace(`#/${step}`)

  const view = await (PAGES.get(name) ?? productsPage)({ cart, customer, id })
  if (hash !== location.hash) return
  showProblem(null)
  document.getElementById("page").replaceChildren(view)
  const heading = view.querySelector("h1")
  document.title = `${heading.textContent} · First Data Demo`
  heading.tabIndex = -1
  if (event) heading.focus({ preventScroll: true })
  scrollTo(0, 0)
}

addEventListener("hashchange", (event) => show(event).catch(showProblem))
show().catch(showProblem)
