import { go, on } from "../actions.js"
import { fill, html, money, render } from "../html.js"
import { api, changeCart } from "../store.js"
import { checkoutStep, summary } from "../summary.js"

/** Medusa lists a calculated option without its price, which is the gateway's to give. */
async function priced(option, cart) {
  if (option.price_type !== "calculated") return option
  try {
    const reply = await api(`shipping-options/${option.id}/calculate`, { cart_id: cart.id })
    return { ...option, amount: reply.shipping_option.amount }
  } catch (error) {
    return { ...option, amount: null, problem: error.message }
  }
}

export async function shippingPage({ cart }) {
  const { shipping_options } = await api(`shipping-options?cart_id=${cart.id}`)
  const options = await Promise.all(shipping_options.map((option) => priced(option, cart)))
  options.sort((one, other) => (one.amount ?? Infinity) - (other.amount ?? Infinity))
  let chosenId = cart.shipping_methods[0]?.shipping_option_id

  const choice = ({ id, name, type, amount, problem }) =>
    html`<label class="choice">
      <input
        type="radio"
        name="option"
        value="${id}"
        required
        ${amount == null ? "disabled" : id === chosenId && "checked"}
      />
      <span>${name}<br /><small>${problem ?? type?.description}</small></span>
      <strong>${amount == null ? "Not available" : money(amount)}</strong>
    </label>`
  const form = html`<form>
    <fieldset>
      <legend class="hint">Priced by the gateway, from the weight and the address.</legend>
      ${options.map(choice)}
    </fieldset>
    <button>Continue to payment</button>
  </form>`

  const view = render(checkoutStep(cart, "Shipping", form))
  const save = async () => {
    const option_id = view.querySelector(":checked")?.value
    if (!option_id) throw new Error("Nothing ships to this address. Go back and change it.")
    if (option_id === chosenId) return
    const changed = await changeCart("/shipping-methods", { option_id })
    chosenId = option_id
    fill(view.querySelector("#summary"), summary(changed))
  }
  on(view.querySelector("form"), "change", save)
  on(view.querySelector("form"), "submit", () => save().then(() => go("payment")))
  return view
}
