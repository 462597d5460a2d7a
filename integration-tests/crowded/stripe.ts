import { createHmac, randomUUID } from "node:crypto"
import http from "node:http"
import { text } from "node:stream/consumers"
import type { Client, Json, Reply } from "../../demo/http/client"
import { listen } from "../../demo/system/ports"

/** As much of Stripe's API as Medusa's provider calls in these tests. Amounts are in cents. */
export class StripeStandIn {
  readonly webhookSecret = randomUUID()
  port!: number
  private readonly intents = new Map<string, Json>()
  private readonly server = http.createServer(async (request, response) => {
    const form = new URLSearchParams(await text(request))
    const [status, body] = this.answer(request.url!.split("?")[0], form)
    response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body))
  })

  async start(): Promise<void> {
    this.port = await listen(this.server)
  }

  stop(): void {
    this.server.close()
    this.server.closeAllConnections()
  }

  get intentCount(): number {
    return this.intents.size
  }

  intentOf(cart: Json): Json {
    return this.intents.get(cart.payment_collection.payment_sessions[0].data.id)
  }

  /** What Stripe's form does in the shopper's browser, before the cart is completed. */
  confirm(cart: Json): Json {
    const intent = this.intentOf(cart)
    return Object.assign(intent, { status: "succeeded", amount_received: intent.amount })
  }

  sendWebhook(store: Client, intent: Json): Promise<Reply> {
    const event = { object: "event", type: "payment_intent.succeeded", data: { object: intent } }
    const [body, time] = [JSON.stringify(event), Math.floor(Date.now() / 1000)]
    const mac = createHmac("sha256", this.webhookSecret).update(`${time}.${body}`).digest("hex")
    const headers = { "stripe-signature": `t=${time},v1=${mac}` }
    return store.post("/hooks/payment/stripe_stripe", body, { headers })
  }

  private answer(path: string, form: URLSearchParams): [number, object] {
    const [, , resource, id, action] = path.split("/")
    if (resource === "payment_intents" && !id) return [200, this.create(form)]
    if (resource === "customers") return [200, { id: `cus_${randomUUID()}` }]

    const intent = this.intents.get(id ?? form.get("payment_intent"))
    if (!intent) return [404, { error: { type: "invalid_request_error", message: path } }]
    if (resource === "refunds") {
      intent.amount_refunded += Number(form.get("amount"))
      return [200, { id: `re_${randomUUID()}`, status: "succeeded" }]
    }
    if (action && intent.status === "succeeded") {
      const error = { type: "invalid_request_error", code: "payment_intent_unexpected_state" }
      return [400, { error: { ...error, message: "Already succeeded.", payment_intent: intent } }]
    }
    if (action === "cancel") intent.status = "canceled"
    return [200, intent]
  }

  private create(form: URLSearchParams): Json {
    const intent = {
      id: `pi_${randomUUID()}`,
      object: "payment_intent",
      status: "requires_payment_method",
      amount: Number(form.get("amount")),
      amount_received: 0,
      amount_refunded: 0,
      currency: form.get("currency"),
      metadata: { session_id: form.get("metadata[session_id]") },
    }
    this.intents.set(intent.id, intent)
    return intent
  }
}
