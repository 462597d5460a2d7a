import type { CreateOrderDTO, MedusaContainer } from "@medusajs/framework/types"
import { Modules } from "@medusajs/framework/utils"
import { readOne } from "../../src/framework"
import { parseCard, parseCheck } from "../../src/gateway"
import { readCheckout } from "../../src/payments/checkout"
import {
  bookOnOrder,
  createSession,
  servicesOf,
  withPaymentRequest,
} from "../../src/payments/medusa"
import { checkConsent, PROVIDER_IDS } from "../../src/payments/rules"
import type { GivenTender, PaymentRequest } from "../../src/payments/rules"
import { readAgreement } from "../../src/payments/subscriptions/offers"
import type { Json } from "../http/client"
import { CHECK, DECLINED, type PastOrder } from "./orders"

const CART_FIELDS = [
  ...["*", "total", "shipping_address.*", "billing_address.*", "items.*", "items.tax_lines.*"],
  ...["shipping_methods.*", "shipping_methods.tax_lines.*"],
]

/**
 * Pays for the cart through the provider, and returns its order's id. The order is made by its
 * module, which is much quicker than Medusa's workflow.
 */
export async function checkOut(
  container: MedusaContainer,
  cart_id: string,
  { declines = 0, paidWith, daysAgo }: PastOrder,
): Promise<string | undefined> {
  const services = servicesOf(container)
  const link = container.resolve("link")
  const cart: Json = await readOne(services, "cart", CART_FIELDS, { id: cart_id })
  const due = { amount: cart.total, currency_code: "usd" }
  const { id: payment_collection_id } = await services.payment.createPaymentCollections(due)
  await link.create({ [Modules.CART]: { cart_id }, [Modules.PAYMENT]: { payment_collection_id } })
  const provider = PROVIDER_IDS[paidWith === CHECK ? "check" : "card"]
  const sessionId = await createSession(services, payment_collection_id, provider, due.amount)

  const agreement = await readAgreement(container, cart_id)
  // From the range that is kept for documentation.
  const ip = `192.0.2.${daysAgo}`
  const request = (tender: GivenTender): PaymentRequest => ({
    ...{ tender, agreement, agreementId: agreement?.id, payableId: cart_id, origin: "eci" },
    payer: { type: "shopper", ip, network: ip },
  })

  for (let tried = 0; tried < declines; tried++) {
    await withPaymentRequest(services, request(cardOf(DECLINED)), () =>
      services.payment.authorizePaymentSession(sessionId, {}),
    ).catch((error) => error.code === "declined" || Promise.reject(error))
  }
  if (!paidWith) return undefined

  const tender = paidWith === CHECK ? await checkFor(container, cart_id) : cardOf(paidWith)
  const { id: order_id } = await services.order.createOrders(orderFrom(cart))
  await link.create([
    { [Modules.ORDER]: { order_id }, [Modules.CART]: { cart_id } },
    { [Modules.ORDER]: { order_id }, [Modules.PAYMENT]: { payment_collection_id } },
  ])
  const payment = await withPaymentRequest(services, request(tender), () =>
    services.payment.authorizePaymentSession(sessionId, {}),
  )
  await bookOnOrder(services, order_id, "capture", (payment as Json).captures ?? [])
  await container.resolve(Modules.CART).updateCarts(cart_id, { completed_at: new Date() })
  return order_id
}

/** The cart's records, without the ids that would make them the same records. */
function orderFrom(cart: Json): CreateOrderDTO {
  const own = ["id", "cart_id", "item_id", "shipping_method_id"]
  const copy = JSON.stringify(cart, (key, value) => (own.includes(key) ? undefined : value))
  const { email, currency_code, customer_id, region_id, sales_channel_id, ...rest } =
    JSON.parse(copy)
  const { shipping_address, billing_address, items, shipping_methods } = rest
  return {
    ...{ email, currency_code, customer_id, region_id, sales_channel_id },
    ...{ shipping_address, billing_address, items, shipping_methods },
  }
}

function cardOf(number: string): GivenTender {
  const code = number.startsWith("3") ? "1234" : "123"
  const card = parseCard({ number, code, expMonth: 3, expYear: new Date().getFullYear() + 4 })
  return { method: "card", card }
}

async function checkFor(container: MedusaContainer, cart_id: string): Promise<GivenTender> {
  const services = servicesOf(container)
  const checkout = await readCheckout(services, { cart_id })
  const settings = await services.first_data.settings.read()
  const consent = checkConsent({ ...checkout, origin: "eci", now: new Date() }, settings)
  const check = parseCheck({
    ...{ routing: "123456780", account: "9876501234", accountType: "personal_checking" },
    ...{ bankName: "Example Bank", bankState: "FL", licenseNumber: "D7654321", licenseState: "FL" },
  } as const)
  return { method: "check", check, consentId: consent.id }
}
