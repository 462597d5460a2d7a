import type { Json } from "../../support"
import type { Dice } from "../dice"
import type { Setup } from "../setup"
import type { Shop, Stage } from "../stage"
import type { World } from "../world"

/** What a move chooses from. */
export interface Scene extends World {
  /** The order that this step is about. Only a move that is `withoutOrder` can find none. */
  order: Json
  setup: Setup
  shop: Shop
  dice: Dice
}

export interface Offer {
  /** For the route's parameters, in their order. */
  ids?: string[]
  body?: object
  /** More of the body, which takes requests to find out. */
  lookUp?: (stage: Stage) => Promise<object>
  /** The store's own hook fails at the end of a checkout. */
  hookFails?: boolean
  /** How many times the request is sent at once. */
  times?: number
}

/** One request, or one thing that happens outside the store. */
export interface Move {
  route?: string
  happen?: (stage: Stage, offer: Offer) => Promise<unknown>
  /** How likely it is beside the other moves on offer. */
  weight: number | ((scene: Scene) => number)
  /** Gives nothing where the move makes no sense. */
  offer: (scene: Scene) => Offer | false | undefined
  withoutOrder?: boolean
  /** Why its route never answers 200 in this store. */
  alwaysFails?: string
  /** Sent with a registered customer's login. */
  asCustomer?: boolean
  /** What it may ask of the gateway. These calls get faults, and the request gets repeated. */
  calls?: string[]
}

export type Moves = Record<string, Move>

export const move = (
  route: string,
  weight: Move["weight"],
  offer: Move["offer"],
  more: Partial<Move> = {},
): Move => ({ route, weight, offer, ...more })

/** The same moves, on offer also while there is no order. */
export const withoutOrder = (moves: Moves): Moves =>
  Object.fromEntries(
    Object.entries(moves).map(([name, each]) => [name, { ...each, withoutOrder: true }]),
  )

/** An order that can be changed: placed, not canceled or archived, and with no change open. */
export const isFree = (order: Json): boolean =>
  ["pending", "completed"].includes(order.status) && !order.change

/** The body's `items`: all that is left of each line, or one of one line. Nothing if none is. */
export function someOf(dice: Dice, lines: Json[], left: (line: Json) => number) {
  const all = lines
    .map((line) => ({ id: line.item_id, quantity: left(line) }))
    .filter(({ quantity }) => quantity > 0)
  if (!all.length) return undefined
  return { items: dice.chance(0.4) ? [{ ...dice.pick(all), quantity: 1 }] : all }
}

/** An offer for one of these rows, if there are any. */
export const oneOf = (dice: Dice, rows: Json[], offer: (row: Json) => Offer | undefined) =>
  rows.length ? offer(dice.pick(rows)) : undefined

export const NEW_YORK = {
  first_name: "Jane",
  last_name: "Doe",
  address_1: "350 Fifth Ave",
  city: "New York",
  province: "NY",
  postal_code: "10001",
  country_code: "us",
  phone: "212-555-0100",
}
