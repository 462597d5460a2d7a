import { randomUUID } from "node:crypto"
import { once } from "node:events"
import http from "node:http"
import { text } from "node:stream/consumers"
import { bundleScript } from "../../scripts/build-storefront"

const ORDER = { id: "order_1", display_id: 7 }
const refusal = (code) => [400, { type: "not_allowed", code, message: "The server's words." }]

/** The routes that the payment form calls, without Medusa. Tokens are charged at `clover()`. */
export function useFakeStore(clover) {
  const store = {
    url: "",
    publishableKey: "pk_1",
    checkout: {},
    /** The address, headers and body of every request. */
    received: [],
  }
  let script

  async function charge(source) {
    const response = await fetch(`${clover().url}/v1/charges`, {
      method: "POST",
      headers: {
        authorization: `Bearer ${clover().privateToken}`,
        "content-type": "application/json",
        "idempotency-key": randomUUID(),
        "x-forwarded-for": "127.0.0.1",
      },
      body: JSON.stringify({ amount: 100, currency: "usd", source, ecomind: "ecom" }),
    })
    return (await response.json()).error?.code
  }

  async function pay({ token, expected_total }) {
    const { checkout } = store
    if (Boolean(token) !== Boolean(checkout.clover)) return refusal("card_gateway_changed")
    if (expected_total !== checkout.amount) return refusal("total_changed")
    const code = token && (await charge(token))
    if (code === "card_declined") {
      return [200, { error: { type: "payment_authorization_error", message: "Declined." } }]
    }
    if (code) return refusal(code)
    Object.assign(checkout, { status: "paid", order: ORDER })
    return [200, { order: ORDER }]
  }

  async function answer(path, body) {
    if (path.startsWith("/store/first-data/checkout?")) return [200, { checkout: store.checkout }]
    if (/\/(complete|pay)$/.test(path)) return pay(JSON.parse(body).first_data)
    return [200, { payment_collection: { id: "paycol_1", amount: Number(store.checkout.amount) } }]
  }

  const server = http.createServer(async (request, response) => {
    const body = await text(request)
    store.received.push([request.url, ...request.rawHeaders, body].join("\n"))
    response.setHeader("access-control-allow-origin", "*")
    response.setHeader("access-control-allow-headers", "*")
    if (request.method === "OPTIONS") return response.end()
    if (request.url.endsWith(".js")) {
      return response.setHeader("content-type", "text/javascript").end(script)
    }
    const [status, reply] = await answer(request.url, body)
    response.writeHead(status).end(JSON.stringify(reply))
  })

  beforeAll(async () => {
    script = await bundleScript("payment.js")
    await once(server.listen(0, "127.0.0.1"), "listening")
    store.url = `http://127.0.0.1:${server.address().port}`
  })
  afterAll(() => void server.close())
  beforeEach(() => {
    const { url, publicToken, merchantId } = clover()
    store.received = []
    store.checkout = {
      status: "open",
      order: null,
      amount: "12.99",
      currency_code: "usd",
      methods: ["card"],
      chosen_method: null,
      check: { missing: [], obstacle: null },
      clover: { sdk_url: `${url}/sdk.js`, public_token: publicToken, merchant_id: merchantId },
      accepted_brands: ["visa", "mastercard"],
      require_card_code: true,
      plans: null,
    }
  })
  return store
}
