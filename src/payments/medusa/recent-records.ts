import { readAll, under } from "../../framework"
import { idsMadeBetween, timeOfId } from "../../internals"
import { GRACE_MS, isOurProvider, type Payment } from "../rules"
import { readPayable } from "./read-purchase"
import type { Services } from "./services"

interface NewOrder {
  id: string
  payment_collections: ({ payment_sessions: { provider_id: string }[] } | null)[]
  items?: { variant_id: string | null }[]
}

interface NewRecord {
  payment?: Pick<Payment, "provider_id" | "payment_collection_id">
}

/**
 * Our orders among what a crash can leave in Medusa before the ledger hears of it: the orders,
 * captures and refunds whose workflows have been certain to be over since `from`. With more than
 * `take` of a kind, `until` is earlier than `to`, and is where to go on.
 */
export async function readChangedBetween(
  services: Services,
  from: Date,
  to: Date,
  take: number,
): Promise<{ orderIds: string[]; until: Date }> {
  const moved = (time: Date, ms: number): Date => new Date(time.getTime() + ms)
  let until = to
  async function readNew<T>(
    entity: "order" | "capture" | "refund",
    fields: string[],
  ): Promise<T[]> {
    const id = idsMadeBetween(entity, moved(from, -GRACE_MS), moved(to, -GRACE_MS))
    const page = { take, order: { id: "ASC" } } as const
    const records = await readAll<T & { id: string }>(
      services,
      entity,
      ["id", ...fields],
      { id },
      page,
    )
    const last = records[take - 1]
    const reached = last && moved(timeOfId(last.id), GRACE_MS + 1)
    if (reached && reached < until) until = reached
    return records
  }

  const { plans } = services.first_data
  const orders = await readNew<NewOrder>("order", [
    "payment_collections.payment_sessions.provider_id",
    ...((await plans.exist()) ? ["items.variant_id"] : []),
  ])
  const variantsOf = ({ items = [] }: NewOrder): (string | null)[] =>
    items.map(({ variant_id }) => variant_id)
  const onPlan = await plans.ofVariants(orders.flatMap(variantsOf))
  const isOurs = (order: NewOrder): boolean =>
    onPlan.some(({ variant_id }) => variantsOf(order).includes(variant_id)) ||
    order.payment_collections
      .flatMap((collection) => collection?.payment_sessions ?? [])
      .some(({ provider_id }) => isOurProvider(provider_id))
  const orderIds = orders.filter(isOurs).map(({ id }) => id)

  const fields = under("payment", ["provider_id", "payment_collection_id"])
  for (const entity of ["capture", "refund"] as const) {
    for (const { payment } of await readNew<NewRecord>(entity, fields)) {
      if (!payment || !isOurProvider(payment.provider_id)) continue
      const { orderId, scope } = await readPayable(services, payment.payment_collection_id)
      orderIds.push(orderId ?? scope)
    }
  }
  return { orderIds, until }
}
