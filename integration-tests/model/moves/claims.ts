import type { Json } from "../../support"
import {
  Change,
  isOpen,
  named,
  NEW_ITEMS,
  RETURN_SHIPPING,
  RETURNED_ITEMS,
  SHIPPING,
  type Part,
} from "./change"
import { move, oneOf, type Moves } from "./move"
import { mayReturn } from "./returns"

/** Claims and exchanges both take items back and send others out. */
function swap(name: string, body: object, needs: Part[] = []): { change: Change; moves: Moves } {
  const base = `/admin/${name}s`
  const idOf = (order: Json) => isOpen(order, name) && order.change[`${name}_id`]
  const change = new Change(name, `${base}/:id`, idOf)
  const moves: Moves = {
    [`${name}: begin`]: move(
      `POST ${base}`,
      24,
      ({ order }) => mayReturn(order) && { body: { order_id: order.id, ...body } },
    ),
    ...change.part("inbound items", "/inbound/items", RETURNED_ITEMS),
    ...change.part("inbound shipping", "/inbound/shipping-method", RETURN_SHIPPING),
    ...change.part("outbound items", "/outbound/items", NEW_ITEMS),
    ...change.part("outbound shipping", "/outbound/shipping-method", SHIPPING),
    ...change.ends("POST /request", "DELETE /request", needs),
    [`${name}: cancel`]: move(`POST ${base}/:id/cancel`, 12, ({ order, dice }) => {
      const confirmed = order[`${name}s`].filter(({ id }: Json) => id !== idOf(order))
      return oneOf(dice, confirmed, ({ id }) => ({ ids: [id] }))
    }),
  }
  return { change, moves }
}

const claim = swap("claim", { type: "replace" })

export const claims: Moves = {
  ...claim.moves,
  ...claim.change.part("lost items", "/claim-items", {
    ...RETURNED_ITEMS,
    is: named("WRITE_OFF_ITEM"),
    weight: 40,
  }),
}

export const exchanges = swap("exchange", {}, [RETURNED_ITEMS, NEW_ITEMS]).moves
