import type { Cents } from "../../gateway"
import type { Closing, Finding } from "../../modules/first-data/attention-list"
import { money, toCents } from "../amounts"
import { livePayments, outstandingOn, readOrder } from "../medusa/order"
import { readCartIdOfOrder } from "../medusa/purchase"
import { isOurProvider } from "../provider-ids"
import { lacksSchedules } from "../recurring/checkout"
import type { Services } from "../services"
import { list } from "./review"

/** Looks at an order from a checkout for what no ledger row can show. */
export async function reviewOrder(
  services: Services,
  order_id: string,
  closing?: Closing,
): Promise<void> {
  const cart_id = await readCartIdOfOrder(services, order_id)
  const order = cart_id && (await readOrder(services, order_id))
  const findings: Finding[] = []
  if (cart_id && order && order.status !== "canceled") {
    const add = (kind: Finding["kind"], amount_cents: Cents, message: string): void => {
      const about = { about_id: order_id, transaction_id: null, order_id, cart_id }
      findings.push({ ...about, kind, message, amount_cents })
    }
    const collections = order.payment_collections
    const sessions = collections.flatMap(({ payment_sessions }) => payment_sessions)
    const amount = toCents(outstandingOn(order))
    const isUnpaid = amount > 0 && !livePayments(...collections).length

    // Medusa makes the order before it asks for the money, so a crash can leave one unpaid.
    if (isUnpaid && sessions.some(({ provider_id }) => isOurProvider(provider_id))) {
      const message = `This order has no payment, and ${money(amount)} is outstanding. Do not ship it: take a payment, or cancel it.`
      add("order_without_payment", amount, message)
    } else if (await lacksSchedules(services, cart_id, new Date(order.created_at))) {
      const message =
        "This order has a plan, but no schedule was started for it. Its later payments will not be charged. Cancel it, or agree on them with the customer."
      add("schedule_missing", amount, message)
    }
  }
  await list(services, order_id, findings, closing)
}
