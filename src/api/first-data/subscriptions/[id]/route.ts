import type { MedusaRequest, MedusaResponse } from "@medusajs/framework/http"
import { errors } from "../../../../errors"
import { readOne, under } from "../../../../framework"
import { servicesOf, type Services } from "../../../../payments/medusa"

const HEADERS = {
  "Cache-Control": "no-store",
  "Content-Security-Policy":
    "default-src 'self'; img-src data:; style-src 'unsafe-inline'; frame-ancestors 'none'",
  "Referrer-Policy": "no-referrer",
  "X-Robots-Tag": "noindex",
}

/** Where a link leads in a store with no page of its own. The element reads the token, and not this route. */
export async function GET(req: MedusaRequest, res: MedusaResponse): Promise<void> {
  const services = servicesOf(req.scope)
  const key = await readPublishableKey(services, String(req.params.id))
  if (!key) throw errors.linkInvalid()
  const { trading_name } = await services.first_data.settings.read()
  const title = asHtml(trading_name || "Your subscription")
  res.set(HEADERS).type("html").send(`<!doctype html>
<html lang="en-US">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="icon" href="data:,">
<script src="../payment.js" defer></script>
<main style="max-width: 40rem; margin: auto; padding: 0 0.5rem; font-family: system-ui, sans-serif">
<h1>${title}</h1>
<first-data-subscriptions publishable-key="${asHtml(key)}"></first-data-subscriptions>
</main>
</html>`)
}

/** One of the sales channel in which the subscription was bought. */
async function readPublishableKey(services: Services, id: string): Promise<string | undefined> {
  type Key = { token: string; revoked_at: Date | null }
  type Order = { sales_channel?: { publishable_api_keys?: (Key | null)[] } | null }
  const subscription = /^\w+$/.test(id) && (await services.first_data.subscriptions.find(id))
  if (!subscription) return undefined
  const fields = under("sales_channel.publishable_api_keys", ["token", "revoked_at"])
  const order = await readOne<Order>(services, "order", fields, { id: subscription.order_id ?? "" })
  return order?.sales_channel?.publishable_api_keys?.find((key) => key && !key.revoked_at)?.token
}

function asHtml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`)
}
