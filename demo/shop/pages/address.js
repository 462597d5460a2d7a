import { go, on } from "../actions.js"
import { html, render } from "../html.js"
import { changeCart, needsShipping } from "../store.js"
import { checkoutStep } from "../summary.js"

// Name, label, autofill token, and the sample that saves typing.
const FIELDS = [
  ["email", "Email", "email", "shopper@example.com"],
  ["phone", "Phone", "tel", "512-555-0100"],
  ["first_name", "First name", "given-name", "Jane"],
  ["last_name", "Last name", "family-name", "Doe"],
  ["address_1", "Street address", "address-line1", "123 Main St"],
  ["city", "City", "address-level2", "Austin"],
  ["province", "State", "address-level1", "TX"],
  ["postal_code", "ZIP code", "postal-code", "78701"],
]
const TYPES = { email: "email", phone: "tel" }
const LOGIN_HINT = html`<p class="hint">
  Buying a subscription? <a href="#/login/address">Log in</a> first, to look after it later.
</p>`

export function addressPage({ cart, customer }) {
  const known = { ...cart.shipping_address, email: customer?.email ?? cart.email }
  const field = ([name, label, token, sample]) =>
    html`<label>
      ${label}
      <input
        name="${name}"
        type="${TYPES[name] ?? "text"}"
        autocomplete="${token}"
        value="${known[name] ?? sample}"
        required
      />
    </label>`
  const next = needsShipping(cart) ? "shipping" : "payment"
  const form = html`<p class="hint">
      A sample US address is filled in. Texas, Alabama, Florida, New York and Utah are taxed.
    </p>
    ${!customer && LOGIN_HINT}
    <form class="address">${FIELDS.map(field)} <button>Continue to ${next}</button></form>`

  const view = render(checkoutStep(cart, "Address", form))
  on(view.querySelector("form"), "submit", async () => {
    const typed = [...view.querySelectorAll("input")].map(({ name, value }) => [name, value.trim()])
    const { email, ...rest } = Object.fromEntries(typed)
    const address = { ...rest, country_code: "us" }
    await changeCart("", { email, shipping_address: address, billing_address: address })
    go(next)
  })
  return view
}
