import { html, money } from "./html.js"
import { picture } from "./pictures.js"
import { needsShipping } from "./store.js"

/** The totals of a cart or an order. */
export function totals(purchase) {
  const [shipping] = purchase.shipping_methods
  const isTaxed = Boolean(purchase.shipping_address?.postal_code)
  const rows = [
    ["Subtotal", money(purchase.item_subtotal)],
    purchase.discount_subtotal > 0 && ["Discount", money(-purchase.discount_subtotal)],
    shipping
      ? [`Shipping (${shipping.name})`, money(purchase.shipping_subtotal)]
      : needsShipping(purchase) && ["Shipping", "Not chosen yet"],
    ["Tax", isTaxed ? money(purchase.tax_total) : "Needs an address"],
    ["Total", money(purchase.total)],
  ]
  const row = ([name, value]) =>
    html`<div>
      <dt>${name}</dt>
      <dd>${value}</dd>
    </div>`
  return html`<dl class="totals">${rows.filter(Boolean).map(row)}</dl>`
}

export function summary(purchase) {
  const line = ({ product_handle, title, quantity, unit_price }) =>
    html`<li>
      ${picture(product_handle)}
      <span>${title} <small>× ${quantity}</small></span>
      <span>${money(unit_price * quantity)}</span>
    </li>`
  return html`<h2>Your order</h2>
    <ul class="lines">
      ${purchase.items.map(line)}
    </ul>
    ${totals(purchase)}`
}

/** A step of the checkout, beside the order's summary. */
export function checkoutStep(cart, title, content, extra) {
  const steps = ["Cart", "Address", needsShipping(cart) && "Shipping", "Payment"].filter(Boolean)
  const step = (name, place) =>
    place < steps.indexOf(title)
      ? html`<li><a href="#/${name.toLowerCase()}">${name}</a></li>`
      : html`<li aria-current="${name === title ? "step" : "false"}">${name}</li>`
  return html`<nav aria-label="Checkout">
      <ol class="steps">
        ${steps.map(step)}
      </ol>
    </nav>
    <div class="columns">
      <div>
        <section class="panel">
          <h1>${title}</h1>
          ${content}
        </section>
        ${extra}
      </div>
      <section class="panel" id="summary">${summary(cart)}</section>
    </div>`
}
