import { html, render } from "../html.js"
import { api } from "../store.js"
import { summary } from "../summary.js"

const BRANDS = { "american-express": "American Express", "diners-club": "Diners Club", jcb: "JCB" }

function paidWith({ provider_id, data }) {
  if (!data?.last4) return null
  if (provider_id.endsWith("_check")) {
    return html`<p>Your check from the account ending in ${data.last4} has gone to the bank.</p>`
  }
  const brand = BRANDS[data.brand] ?? data.brand.replace(/^./, (letter) => letter.toUpperCase())
  return html`<p>Paid with ${brand} ending in ${data.last4}.</p>`
}

export async function receiptPage({ id, customer }) {
  const fields = encodeURIComponent("*payment_collections.payments")
  const { order } = await api(`orders/${id}?fields=${fields}`)
  const payments = order.payment_collections.flatMap((collection) => collection.payments ?? [])
  const to = order.shipping_methods.length > 0 && order.shipping_address
  return render(
    html`<div class="columns">
      <section class="panel receipt">
        <h1>Thank you</h1>
        <p class="lead">Order #${order.display_id} is placed.</p>
        ${payments.filter((payment) => !payment.canceled_at).map(paidWith)}
        ${
          to &&
          html`<p>
            It goes to ${to.first_name} ${to.last_name}, ${to.address_1}, ${to.city}, ${to.province}
            ${to.postal_code}.
          </p>`
        }
        <a class="button" href="#/">Keep shopping</a>
        ${customer && html`<a class="button quiet" href="#/account">See your account</a>`}
        <a class="button quiet" href="/app/orders/${order.id}">See it in the admin</a>
      </section>
      <section class="panel">${summary(order)}</section>
    </div>`,
  )
}
