import type { BigNumberInput, MedusaContainer } from "@medusajs/framework/types"
import { MathBN } from "@medusajs/framework/utils"
import { toCents } from "./amounts"
import { readChargeOfSession } from "./charges"
import { collect } from "./collect"
import { invalid } from "./errors"
import { withLock } from "./lock"
import { removePayments } from "./medusa/corrections"
import { centsDueOn, readOrder } from "./medusa/order"
import { readOrderIdOfCart } from "./medusa/purchase"
import { readOne, under } from "./medusa/read"
import { withPaymentRequest, type PaymentRequest } from "./payment-request"
import { isOurProvider, PROVIDER_IDS } from "./provider-ids"
import { readAgreement } from "./recurring/offers"
import { isLive } from "./rules/charge"
import { servicesOf, type Services } from "./services"

interface CartCollection {
  id: string
  amount: BigNumberInput
  currency_code: string
  payments: { id: string; provider_id: string; payment_session_id: string; canceled_at: unknown }[]
  payment_sessions: { id: string; provider_id: string; status: string }[]
}

const FIELDS = under("payment_collection", [
  "id",
  "amount",
  "currency_code",
  ...under("payments", ["id", "provider_id", "payment_session_id", "canceled_at"]),
  ...under("payment_sessions", ["id", "provider_id", "status"]),
])

async function readCart(
  services: Services,
  cart_id: string,
): Promise<{ collection?: CartCollection | null; orderId: string | null }> {
  const [link, orderId] = await Promise.all([
    readOne<{ payment_collection?: CartCollection | null }>(
      services,
      "cart_payment_collection",
      FIELDS,
      { cart_id },
    ),
    readOrderIdOfCart(services, cart_id),
  ])
  return { collection: link?.payment_collection, orderId }
}

/**
 * Runs before Medusa completes a cart, and mends what an earlier attempt left behind. Medusa would
 * place an order on a payment that was voided, and hand back an order that a crash left unpaid.
 */
export async function prepareCompletion(
  container: MedusaContainer,
  request: PaymentRequest,
): Promise<void> {
  const services = servicesOf(container)
  const cartId = request.payableId
  const { collection, orderId } = await readCart(services, cartId)
  // Null, and not left out: should that order be rolled back, a plan still has to be agreed to.
  request.agreement =
    orderId && collection?.payments.length ? null : await readAgreement(container, cartId)
  if (request.agreement) requireCardPayment(collection)
  if (!collection) return
  const sessions = collection.payment_sessions
  const ours = sessions.filter(({ provider_id }) => isOurProvider(provider_id))
  const hasOurPayment = collection.payments.some(({ provider_id }) => isOurProvider(provider_id))

  const wanted = request.tender && PROVIDER_IDS[request.tender.method]
  if (
    wanted &&
    !orderId &&
    sessions.length &&
    !sessions.some((each) => each.provider_id === wanted)
  ) {
    throw invalid(
      `The cart's payment session is for another way to pay. Create one for ${wanted} first.`,
      "wrong_provider",
    )
  }
  const isUntidy = orderId
    ? ours.length > 0 && !collection.payments.length
    : hasOurPayment || ours.some(({ status }) => status === "canceled")
  // A completion that is still running looks the same, so wait for its lock and look again.
  if (isUntidy) await withLock(services, cartId, () => mend(services, request))
}

/** Medusa asks no provider about a total of zero, and another provider would start no schedule. */
function requireCardPayment(collection: CartCollection | null | undefined): void {
  const sessions = collection?.payment_sessions ?? []
  const isByCard =
    sessions.length > 0 && sessions.every((each) => each.provider_id === PROVIDER_IDS.card)
  if (isByCard && toCents(collection?.amount ?? 0) > 0) return
  throw invalid(
    "This cart has a plan, which needs a first payment of at least one cent by card.",
    "plan_needs_card",
  )
}

async function mend(services: Services, request: PaymentRequest): Promise<void> {
  const { collection, orderId } = await readCart(services, request.payableId)
  if (!collection) return
  if (!orderId) return clearDeadPayments(services, collection)

  const order = await readOrder(services, orderId)
  if (collection.payments.length || !order || centsDueOn(order, collection.id) === 0) return
  const isCheck = collection.payment_sessions.some(
    (each) => each.provider_id === PROVIDER_IDS.check,
  )
  await withPaymentRequest({ ...request, payableId: collection.id }, () =>
    collect(services, collection.id, request.tender?.method ?? (isCheck ? "check" : "card")),
  )
}

/** The ledger keeps their story. Left in Medusa, they would show the new order as refunded. */
async function clearDeadPayments(services: Services, collection: CartCollection): Promise<void> {
  const sessions = collection.payment_sessions.filter((each) => isOurProvider(each.provider_id))
  const dead: CartCollection["payments"] = []
  for (const payment of collection.payments.filter((each) => isOurProvider(each.provider_id))) {
    const charge = await readChargeOfSession(services, payment.payment_session_id)
    const hasSession = sessions.some(({ id }) => id === payment.payment_session_id)
    const isUsable = charge && isLive(charge) && !charge.opening.released_at
    if (!isUsable || !hasSession || payment.canceled_at) dead.push(payment)
  }

  for (const { id, provider_id, status } of sessions) {
    if (status !== "canceled" && !dead.some((payment) => payment.payment_session_id === id))
      continue
    await services.payment.deletePaymentSession(id)
    await services.payment.createPaymentSession(collection.id, {
      provider_id,
      amount: MathBN.convert(collection.amount),
      currency_code: collection.currency_code,
      data: {},
    })
  }
  await removePayments(services, dead)
}
