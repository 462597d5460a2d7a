import type { BigNumberInput, MedusaContainer } from "@medusajs/framework/types"
import { BigNumber, MathBN } from "@medusajs/framework/utils"
import {
  completeCartWorkflow,
  createOrderPaymentCollectionWorkflow,
} from "@medusajs/medusa/core-flows"
import { toCents } from "../../framework"
import { dollars } from "../../money"
import { collectionOf, Conflict, coveredIn, outstandingOn, PROVIDER_IDS } from "../rules"
import type { Charge, Order, Payment, Target } from "../rules"
import { withoutGateway } from "./context"
import { announceIfCutOff } from "./order-placed"
import { bookOnOrder, readPayment } from "./payment"
import { servicesOf, type Services } from "./services"

export async function createSession(
  { payment }: Services,
  collectionId: string,
  provider_id: string,
  amount: BigNumberInput,
): Promise<string> {
  const values = { provider_id, amount: MathBN.convert(amount), currency_code: "usd", data: {} }
  return (await payment.createPaymentSession(collectionId, values)).id
}

export async function createCollection(
  container: MedusaContainer,
  order_id: string,
  amount: BigNumberInput,
): Promise<string> {
  const input = { order_id, amount: MathBN.convert(amount).toNumber() }
  const { result } = await createOrderPaymentCollectionWorkflow(container).run({ input })
  return result[0]?.id ?? ""
}

/** Gives a collection room for all that its order has outstanding. */
export async function widenCollection(
  { payment }: Services,
  order: Order,
  id: string,
): Promise<void> {
  const collection = collectionOf(order, id)
  if (!collection) return
  const amount = new BigNumber(MathBN.sum(coveredIn(collection), outstandingOn(order)))
  await payment.updatePaymentCollections(id, { amount })
}

/** Has Medusa authorize a session of an order, and counts a Sale toward the order's total. */
export async function authorizeOnOrder(
  services: Services,
  sessionId: string,
  orderId: string,
): Promise<Payment> {
  await services.payment.authorizePaymentSession(sessionId, {})
  const payment = await readPayment(services, { payment_session_id: sessionId })
  if (!payment) throw new Error(`Medusa made no payment for session ${sessionId}.`)
  await bookOnOrder(services, orderId, "capture", payment.captures)
  await announceIfCutOff(services, orderId)
  return payment
}

/** Makes a payment in Medusa out of an approval that the gateway has already given. */
export async function addPayment(services: Services, charge: Charge, to: Target): Promise<void> {
  const { initial } = charge
  const amount =
    toCents(to.amount) <= initial.amount_cents ? to.amount : dollars(initial.amount_cents)
  const id = await createSession(services, to.collectionId, PROVIDER_IDS[initial.method], amount)
  const bound = await services.first_data.ledger.rebind(initial, {
    order_id: to.orderId,
    payment_collection_id: to.collectionId,
    payment_session_id: id,
  })
  if (!bound) {
    await services.payment.deletePaymentSession(id)
    throw new Conflict()
  }
  await withoutGateway(services, charge, () => authorizeOnOrder(services, id, to.orderId))
}

/** Places the order for a Sale that went through after its checkout had been given up. */
export async function completeCart(container: MedusaContainer, charge: Charge): Promise<void> {
  const input = { id: charge.initial.scope }
  await withoutGateway(servicesOf(container), charge, () =>
    completeCartWorkflow(container).run({ input }),
  )
}
