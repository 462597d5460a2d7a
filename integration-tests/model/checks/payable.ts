import { ok, type Json } from "../../support"
import { centsOf } from "../../support/money"
import { sum, where, type World } from "../world"
import { chargesOf, dollars, holdsOf, isCanceled, isListed, type Check } from "./check"

/** In cents: what the order is owed beyond the holds that the gateway still has. */
export function uncoveredOn(world: World, order: Json): number {
  if (isCanceled(order)) return 0
  const holds = chargesOf(world).filter(({ payment }) => holdsOf(order).includes(payment))
  // The store cannot know that a hold is gone until a capture is refused.
  const believed = holds.filter(({ rows }) => !where(rows, "reason", "no_authorization").length)
  return Math.max(0, order.owed - centsOf(sum(believed.map(({ payment }) => payment))))
}

/** A payment link for a part is paid first, unless a return that sized it has been canceled. */
const comesFirst = (order: Json, link: Json, offered: number): boolean =>
  link &&
  offered <= centsOf(link.amount) &&
  !order.undone.some(({ canceled_at }: Json) => canceled_at > link.created_at)

/** All but the lines of an open change, which count only once it is confirmed. */
const stateOf = ({ ledger, entries }: World, order?: Json) =>
  JSON.stringify([{ ...order, change: order?.change?.id }, ledger, entries])

export const owedCanBePaid: Check = async function* ({ before, after: world, stage }) {
  for (const order of world.orders) {
    const isAsBefore =
      stateOf(world, order) === stateOf(before, where(before.orders, "id", order.id)[0])
    if (isAsBefore || isListed(world, order)) continue
    const { due } = await ok(stage.store.admin.get(`/admin/first-data/orders/${order.id}/payments`))
    const [offered, open] = [centsOf(due.amount), uncoveredOn(world, order)]
    const [link] = where(order.collections, "id", due.payment_collection_id)
    const isPart = offered > 0 && offered < open && comesFirst(order, link, offered)
    if (Math.abs(offered - open) > 1 && !isPart) {
      yield `Take a payment offers ${dollars(offered)}, where ${dollars(open)} is open.`
    }
  }
}

/** Nothing else changes an order meanwhile, and a merchant who tried again would fare no better. */
export const offerIsTaken: Check = function* ({ name, replies }) {
  const isRefused = replies.every(({ body }) => /^The total has changed, and/.test(body.message))
  if (/^(take a payment|pay the link)$/.test(name) && isRefused) {
    yield "A payment for what is due was refused for its amount."
  }
}
