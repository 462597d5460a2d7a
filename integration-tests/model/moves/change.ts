import type { Json } from "../../support"
import { move, oneOf, someOf, type Move, type Moves, type Offer, type Scene } from "./move"

// Edits, returns, claims and exchanges are alike: a change is begun, gets actions, and is then
// confirmed or dropped. Between any two of these steps, any other move can come.

type Body = (scene: Scene) => object | undefined

/** One kind of action that a change can have. */
export interface Part {
  /** Tells this part's actions from the change's others. */
  is: (action: Json) => boolean
  add: Body
  amend: Body
  /** How likely a change that has no such action is to get one. */
  weight: number
}

export class Change {
  /**
   * @param base The route of an open change, with its `:id`.
   * @param idOf That id, if the order has such a change open.
   */
  constructor(
    private readonly name: string,
    private readonly base: string,
    private readonly idOf: (order: Json) => string | false | undefined,
  ) {}

  /** A move on the open change. `route` is a method, and a path below the base. */
  move(route: string, weight: Move["weight"], offer: Move["offer"] = () => ({})): Move {
    const [method, path = ""] = route.split(" ")
    return move(`${method} ${this.base}${path}`, weight, (scene) => {
      const id = this.idOf(scene.order)
      const offered: Offer | false | undefined = id ? offer(scene) : undefined
      return offered && { ...offered, ids: [id as string, ...(offered.ids ?? [])] }
    })
  }

  /** The moves that add, amend and remove one kind of action. */
  part(what: string, path: string, { is, add, amend, weight }: Part): Moves {
    const own = ({ order }: Scene) => order.change.actions.filter(is)
    const onAction = (body?: Body) => (scene: Scene) =>
      oneOf(scene.dice, own(scene), ({ id }) => ({ ids: [id], body: body?.(scene) }))
    return {
      [`${this.name}: add ${what}`]: this.move(
        `POST ${path}`,
        (scene) => (own(scene).length ? 0 : weight),
        (scene) => {
          const body = add(scene)
          return body && { body }
        },
      ),
      [`${this.name}: amend ${what}`]: this.move(`POST ${path}/:action_id`, 16, onAction(amend)),
      [`${this.name}: remove ${what}`]: this.move(`DELETE ${path}/:action_id`, 12, onAction()),
    }
  }

  /** The two ways in which it ends. It is seldom confirmed before it has the parts it needs. */
  ends(confirm: string, drop: string, needs: Part[] = []): Moves {
    const isReady = ({ actions }: Json) =>
      actions.length && needs.every(({ is }) => actions.some(is))
    return {
      [`${this.name}: confirm`]: this.move(confirm, ({ order, setup }) =>
        !isReady(order.change) ? 1 : setup.isFussy ? 12 : 55,
      ),
      [`${this.name}: drop`]: this.move(drop, ({ setup }) => (setup.isFussy ? 2 : 7)),
    }
  }
}

export const isOpen = (order: Json, type: string): boolean => order.change?.change_type === type

export const named = (name: string) => (action: Json) => action.action === name

export const returnable = (item: Json): number =>
  item.shipped_quantity -
  item.return_requested_quantity -
  item.return_received_quantity -
  item.return_dismissed_quantity

export const NEW_ITEMS: Part = {
  is: named("ITEM_ADD"),
  add: ({ shop, dice }) => {
    const variant_id = shop.variants[dice.pick(["kettle", "filters", "mug", "guide"])]
    return { items: [{ variant_id, quantity: 1, unit_price: dice.chance(0.15) ? 0 : undefined }] }
  },
  amend: () => ({ quantity: 2 }),
  weight: 40,
}

export const RETURNED_ITEMS: Part = {
  is: named("RETURN_ITEM"),
  add: ({ order, dice }) => someOf(dice, order.items, returnable),
  amend: () => ({ quantity: 1 }),
  weight: 70,
}

export const SHIPPING: Part = {
  is: (action) => action.action === "SHIPPING_ADD" && !action.return_id,
  add: ({ shop, dice }) => ({
    shipping_option_id: shop.options.Ground,
    custom_amount: dice.pick([undefined, 4.25, 0]),
  }),
  amend: () => ({ custom_amount: 3 }),
  weight: 22,
}

export const RETURN_SHIPPING: Part = {
  ...SHIPPING,
  is: (action) => action.action === "SHIPPING_ADD" && action.return_id,
  add: (scene) =>
    scene.order.change.actions.some(RETURNED_ITEMS.is)
      ? { ...SHIPPING.add(scene), shipping_option_id: scene.shop.options.Return }
      : undefined,
  weight: 35,
}

/** Sets one line's quantity: to what has been fulfilled of it, or to one more or fewer. */
export const newQuantity = ({ order, dice }: Scene) =>
  oneOf(dice, order.items.toReversed(), ({ id, quantity, fulfilled_quantity }) => {
    const fewer = Math.max(fulfilled_quantity, quantity - 1)
    return { ids: [id], body: { quantity: dice.pick([fulfilled_quantity, fewer, quantity + 1]) } }
  })
