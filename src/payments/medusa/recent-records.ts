import { readAll, under } from "../../framework"
import { GRACE_MS, isOurProvider, type Payment } from "../rules"
import { readPayable } from "./read-purchase"
import type { Services } from "./services"

interface Dated extends Record<"created_at" | "canceled_at", Date | string> {
  id: string
  payment?: Pick<Payment, "provider_id" | "payment_collection_id">
}

/** What a crash can leave in Medusa before the ledger hears of it. */
const SOURCES = [
  ["order", "created_at", ["id"]],
  ["order", "canceled_at", ["id"]],
  ["capture", "created_at", under("payment", ["provider_id", "payment_collection_id"])],
  ["refund", "created_at", under("payment", ["provider_id", "payment_collection_id"])],
] as const

/**
 * The orders of records whose workflows have been certain to be over since `from`. With more than
 * `take` of a kind, `until` is earlier than `to`, and is where to go on.
 */
export async function readChangedBetween(
  services: Services,
  from: Date,
  to: Date,
  take: number,
): Promise<{ orderIds: string[]; until: Date }> {
  const moved = (time: Date | string, ms: number): Date => new Date(new Date(time).getTime() + ms)
  const between = { $gte: moved(from, -GRACE_MS), $lt: moved(to, -GRACE_MS) }
  const orderIds: string[] = []
  let until = to
  for (const [entity, time, fields] of SOURCES) {
    const page = { take, order: { [time]: "ASC" } } as const
    const records = await readAll<Dated>(
      services,
      entity,
      [time, ...fields],
      { [time]: between },
      page,
    )
    for (const { id, payment } of records) {
      if (entity === "order") orderIds.push(id)
      if (!payment || !isOurProvider(payment.provider_id)) continue
      const { orderId, scope } = await readPayable(services, payment.payment_collection_id)
      orderIds.push(orderId ?? scope)
    }
    const last = records[take - 1]
    const reached = last && moved(last[time], GRACE_MS + 1)
    if (reached && reached < until) until = reached
  }
  return { orderIds, until }
}
