import type { MedusaContainer } from "@medusajs/framework/types"
import { MathBN } from "@medusajs/framework/utils"
import { completeCartWorkflow } from "@medusajs/medusa/core-flows"
import { toCents, totalOf } from "../amounts"
import { attach } from "../attach"
import { requireApproval } from "../charges"
import { messageOf } from "../errors"
import { release, sendVoid, voidOrCredit } from "../give-back"
import { dueOn, openCollectionOf } from "../medusa/order"
import { bookOnOrder, readPayment } from "../medusa/payment"
import { withoutGateway } from "../payment-request"
import { hasItsSchedules } from "../recurring/checkout"
import { HOLD_WILL_LAPSE, isLive, standingOf, takenBy } from "../rules/charge"
import { decideAfresh } from "../send"
import { servicesOf, type Services } from "../services"
import type { Books } from "./books"
import { changing, recordMissing } from "./repair"
import { readBooks } from "./review"
import { mayVoid, safeStep } from "./safe-step"

/** Does for one charge what is safe without asking anyone. */
export function settleCharge(container: MedusaContainer, gatewayOrderId: string): Promise<void> {
  const services = servicesOf(container)
  return decideAfresh(async () => {
    const books = await readBooks(services, gatewayOrderId)
    const step = books ? safeStep(books) : "nothing"
    if (!books || step === "nothing") return
    if (step === "record") return recordMissing(container, books)
    const kinds = ["approval_without_order", "reversal_failed"] as const
    if (await services.first_data.attention.wasDismissed(gatewayOrderId, [...kinds])) return
    if (step === "place" && (await placeOnOrder(services, books))) return

    if (!mayVoid(books)) return
    // An unknown opening stays unreleased, for the merchant may yet say that it went through.
    await sendVoid(
      services,
      isLive(books.charge) ? await release(services, books.charge) : books.charge,
    )
  })
}

/** Makes an approval the payment of the order that is waiting for it, if there is one. */
export async function placeOnOrder(services: Services, { charge, order }: Books): Promise<boolean> {
  const collection = order && openCollectionOf(order)
  if (!order || !collection) return false
  const amount = dueOn(order, collection.id)
  const isWhole = standingOf(charge) === "held" || takenBy(charge) === charge.opening.amount_cents
  if (!isWhole || takenBy(charge) > toCents(amount)) return false
  if (!(await hasItsSchedules(services, charge.opening))) return false
  await attach(services, charge, { orderId: order.id, collectionId: collection.id, amount })
  return true
}

/** Places the order for a Sale that went through after its checkout had been given up. */
export async function completeCartOf(container: MedusaContainer, { charge }: Books): Promise<void> {
  const services = servicesOf(container)
  const { cart_id, gateway_order_id } = charge.opening
  if (!cart_id || !(await hasItsSchedules(services, charge.opening))) return
  try {
    await withoutGateway(() => completeCartWorkflow(container).run({ input: { id: cart_id } }))
  } catch (error) {
    // The cart has changed, or its goods are gone. The Sale stays listed, to be given back.
    services.logger.warn(
      `First Data could not place an order for ${gateway_order_id}: ${messageOf(error)}`,
    )
  }
}

/** Gives back all of a charge, at a merchant's word. */
export async function giveBack(services: Services, books: Books): Promise<void> {
  const { charge, payment, order } = books
  if (!payment || !order || payment.canceled_at) {
    const row = await voidOrCredit(services, await release(services, charge))
    if (row.reason !== HOLD_WILL_LAPSE) requireApproval(row)
    return
  }
  await changing(services, books, async () => {
    if (!payment.captures.length) {
      await release(services, charge)
      return services.payment.cancelPayment(payment.id)
    }
    const amount = MathBN.sub(totalOf(payment.captures), totalOf(payment.refunds))
    await services.payment.refundPayment({ payment_id: payment.id, amount })
    const refunds = (await readPayment(services, { id: payment.id }))?.refunds ?? []
    const fresh = refunds.filter(({ id }) => !payment.refunds.some((each) => each.id === id))
    await bookOnOrder(services, order.id, "refund", fresh)
  })
}
