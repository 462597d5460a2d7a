import type { MedusaContainer } from "@medusajs/framework/types"
import { messageOf, money, notFound, refused, toCents } from "../../framework"
import type { Cents } from "../../gateway"
import { readBooks } from "../audit"
import { readCharge } from "../calls"
import { capturePayment, orderLock, servicesOf, withLock } from "../medusa"
import { holdsOn, isAtWorstAHold, type Hold } from "../rules"
import { meetNeeds } from "./look"

export interface HoldCapture {
  /** Of the authorization's ledger row. */
  id: string
  actorId: string
  /** What the merchant saw. No other amount is captured. */
  expected?: Cents
  knowsOfFlag?: boolean
}

/** Captures as much of a hold as its order owes, and returns that amount. */
export async function captureHold(container: MedusaContainer, wish: HoldCapture): Promise<Cents> {
  const services = servicesOf(container)
  const row = await services.first_data.ledger.find(wish.id)
  const orderId = row?.order_id
  if (!orderId) throw notFound("hold")

  // Before, this gives the payment its share of the hold. After, it retires a hold that is gone.
  const tidy = (): Promise<void> => meetNeeds(container, orderId, { callsGateway: false })
  return withLock(services, orderLock(orderId), async () => {
    await tidy()
    const holds = holdsOn(await readBooks(services, orderId))
    const hold = holds.find(({ charge }) => charge.opening.id === row.id)
    const { payment } = requireCapturable(hold, wish)
    try {
      await capturePayment(container, payment, wish.actorId)
      return toCents(payment.amount)
    } catch (error) {
      const charge = await readCharge(services, row.gateway_order_id)
      // Every other error means that nothing moved.
      throw charge && isAtWorstAHold(charge) ? error : refused(messageOf(error), "unknown_outcome")
    } finally {
      await tidy().catch((error) =>
        services.logger.error(`First Data could not look at ${orderId}: ${messageOf(error)}`),
      )
    }
  })
}

function requireCapturable(hold: Hold | undefined, { expected, knowsOfFlag }: HoldCapture): Hold {
  if (!hold) throw refused("This hold is no longer open. Look at its order.", "not_held")
  if (hold.charge.opening.verdict === "flag" && !knowsOfFlag) {
    throw refused("Your fraud rules flagged this payment. Review its order first.", "flagged")
  }
  const due = toCents(hold.share)
  if (due === 0) throw refused("The order owes nothing on this hold.", "nothing_due")
  if (due !== (expected ?? due)) {
    throw refused(`The order has changed, and now owes ${money(due)}.`, "total_changed")
  }
  return hold
}
