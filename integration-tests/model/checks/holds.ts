import type { Json } from "../../support"
import { centsOf, DAY } from "../../support/money"
import { isUncaptured, sum, where, type World } from "../world"
import { chargesOf, dollars, holdsOf, isCanceled, isListed, type Charge, type Check } from "./check"

/** The gateway refused to void it, and the ledger says so. */
const isLeftToExpire = ({ rows }: Charge) => where(rows, "reason", "hold_will_lapse").length > 0

/** The holds that were approved for an order, and that nobody has given up. */
const holdsFor = (world: World, order: Json): Charge[] =>
  chargesOf(world).filter(
    (charge) =>
      charge.held > 0 &&
      charge.initial.order_id === order.id &&
      charge.initial.outcome === "approved" &&
      !charge.initial.released_at &&
      !isLeftToExpire(charge),
  )

export const holdsHaveOrders: Check = function* ({ after: world, stage }) {
  for (const charge of chargesOf(world)) {
    const { initial, held, payment, order, listed } = charge
    if (listed.length) continue
    const id = initial.gateway_order_id
    const [owner] = where(world.orders, "id", initial.order_id)
    const isWanted =
      owner && !isCanceled(owner) && holdsFor(world, owner).some((each) => each.initial === initial)
    if (held > 0 && !isWanted && !isLeftToExpire(charge)) yield `${id}: a hold has no order.`

    const stands = order && !isCanceled(order) && isUncaptured(payment)
    // The stories' cards are all Visa's, whose holds Clover keeps for a week.
    const lifeMs = (initial.gateway === "clover" ? 7 : 30) * DAY
    const isOld = stage.money.now().getTime() - Date.parse(initial.created_at) > lifeMs
    if (stands && !isOld && (held === 0 || !isWanted)) yield `${id}: a payment has no hold.`
  }
}

export const holdsAreCarried: Check = function* ({ after: world }) {
  for (const order of world.orders) {
    if (isCanceled(order) || isListed(world, order)) continue
    const holds = holdsFor(world, order)
    // A payment cannot carry nothing, so a spare hold is listed. The others must then carry all.
    const subjectsOf = (entries: Json[]) =>
      where(entries, "kind", "hold_not_needed").map(({ subject }) => subject)
    // One that the merchant has chosen to keep is spare for as long as older ones cover the order.
    const isSpare = ({ initial: { gateway_order_id: id } }: Charge, at: number) =>
      subjectsOf(world.entries).includes(id) ||
      (subjectsOf(world.dismissed).includes(id) && sum(holds.slice(0, at), "held") >= order.owed)
    const needed = holds.filter(
      (hold, at) => holdsOf(order).includes(hold.payment) && !isSpare(hold, at),
    )
    const carried = centsOf(sum(needed.map(({ payment }) => payment)))
    const wanted = Math.min(sum(holds, "held"), order.owed)
    // Medusa shows a difference of one cent as none.
    if (wanted > 0 && Math.abs(carried - wanted) > 1) {
      yield `The order is owed ${dollars(order.owed)} and has ${dollars(sum(holds, "held"))} on hold, but its payments carry ${dollars(carried)}.`
    }
  }
}

export const holdsAreKept: Check = function* ({ name, body, before, after }) {
  if (body?.action === "void" || name === "void in the dashboard") return
  for (const order of after.orders) {
    if (isCanceled(order) || order.owed <= sum(holdsFor(after, order), "held") + 1) continue
    for (const { initial } of holdsFor(before, order)) {
      const id = initial.gateway_order_id
      const isVoided = where(after.gateway.orders, "oid", id)[0].voided
      const isGivenUp = where(after.ledger, "id", initial.id)[0].released_at
      const stillHeld = where(after.gateway.orders, "oid", id)[0].held > 0
      if (isVoided || (isGivenUp && stillHeld))
        yield `${id} was given up, though its order is owed money.`
    }
  }
}

export const fulfilledIsCaptured: Check = function* ({ after: world, setup, stage }) {
  if (!setup.captureOnFulfillment || where(world.ledger, "operation", "take_back").length) return
  for (const order of world.orders) {
    const isWaiting = (item: Json) =>
      item.requires_shipping && item.fulfilled_quantity < item.quantity
    const isFulfilled = sum(order.items, "fulfilled_quantity") > 0 && !order.items.some(isWaiting)
    if (!isFulfilled || order.owed <= 0 || isCanceled(order) || isListed(world, order)) continue
    const taxEntries = where(world.taxEntries, "order_id", order.id)
    if (where(taxEntries, "status", "open").length) continue
    for (const { initial, rows } of holdsFor(world, order)) {
      const wasTried = where(rows, "operation", "postauth").length > 0
      // An answer moves no money, so the hold that it finds waits for the next scheduled check.
      const isDue = ({ review_at }: Json) => review_at && new Date(review_at) <= stage.money.now()
      const awaitsCheck = (initial.resolved_at || taxEntries.length) && rows.some(isDue)
      if (initial.verdict !== "flag" && !wasTried && !awaitsCheck) {
        yield `${initial.gateway_order_id} was not captured, though all is fulfilled.`
      }
    }
  }
}
