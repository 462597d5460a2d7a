import { announce, on } from "../actions.js"
import { html, money, render } from "../html.js"
import { picture } from "../pictures.js"
import { addToCart, api, region } from "../store.js"

const per = ({ count, unit }) => html`<small>per ${count > 1 ? `${count} ${unit}s` : unit}</small>`

function tile({ product, variant }, plan) {
  const name = product.variants.length > 1 ? `${product.title}, ${variant.title}` : product.title
  return html`<li class="panel">
    ${picture(product.handle)}
    <h2>${name}</h2>
    <p>${product.description}</p>
    <div>
      <span
        ><strong>${money(variant.calculated_price.calculated_amount)}</strong>
        ${plan && per(plan.every)}</span
      >
      <button class="quiet" value="${variant.id}" data-name="${name}">
        Add <span class="unseen">${name}</span> to cart
      </button>
    </div>
  </li>`
}

export async function productsPage() {
  const fields = "handle,title,description,variants.title,*variants.calculated_price"
  const { products } = await api(`products?region_id=${(await region()).id}&fields=${fields}`)
  const price = ({ variant }) => variant.calculated_price?.calculated_amount
  const offers = products
    .flatMap((product) => product.variants.map((variant) => ({ product, variant })))
    .filter((offer) => price(offer) != null)
    .sort((one, other) => price(one) - price(other))
  const ids = offers.map(({ variant }) => variant.id)
  const { plans = [] } = ids.length ? await api(`first-data/plans?variant_id=${ids}`) : {}
  const planOf = ({ variant }) => plans.find((plan) => plan.variant_id === variant.id)

  const view = render(
    html`<h1 class="headline">Everything for a better cup</h1>
      <p class="lead">Fill a cart, then pay with a test card or check.</p>
      <ul class="products">
        ${offers.map((offer) => tile(offer, planOf(offer)))}
      </ul>`,
  )
  for (const button of view.querySelectorAll("button")) {
    on(button, "click", async () => {
      const { items } = await addToCart(button.value)
      const { quantity } = items.find((item) => item.variant_id === button.value)
      button.closest("li").dataset.inCart = `${quantity} in cart`
      announce(`${button.dataset.name}: ${quantity} in your cart.`)
    })
  }
  return view
}
