import type { Json, Reply } from "../../support"
import type { Setup } from "../setup"
import type { Stage } from "../stage"
import { DIFFERENCES, isOurs, isUncaptured, where, type World } from "../world"

/** A step that has just been played. */
export interface Step {
  /** The move's name. */
  name: string
  body?: Json
  /** One for each time that the request was sent. */
  replies: Reply[]
  before: World
  after: World
  setup: Setup
  stage: Stage
}

/** Yields what is wrong after a step. */
export type Check = (step: Step) => Iterable<string> | AsyncIterable<string>

/** One Preauth, Sale or scheduled payment: in the ledger, at the gateway and in Medusa. */
export interface Charge {
  initial: Json
  rows: Json[]
  /** In cents, at the gateway. */
  held: number
  /** The payment that stands for it, and that payment's order. */
  payment?: Json
  order?: Json
  /** The kinds of its open entries that tell of a difference, and "unseen" if it is. */
  listed: string[]
}

const INITIAL_OPERATIONS = ["preauth", "sale", "forced_ticket", "installment"]

const troubles = (entries: Json[]): string[] =>
  entries.map(({ kind }) => kind).filter((kind) => DIFFERENCES.includes(kind))

export function chargesOf(world: World): Charge[] {
  const initials = world.ledger.filter(({ operation }) => INITIAL_OPERATIONS.includes(operation))
  return initials.map((initial) => {
    const id = initial.gateway_order_id
    const rows = where(world.ledger, "gateway_order_id", id)
    // A session that was refused is tried again, so its payment is that of its last attempt.
    const attempts = where(initials, "payment_session_id", initial.payment_session_id)
    const [payment] =
      attempts.at(-1) === initial
        ? where(world.payments, "payment_session_id", initial.payment_session_id)
        : []
    const entries = world.entries.filter(
      ({ subject, transaction_id }) =>
        subject === id || rows.some((row) => row.id === transaction_id),
    )
    return {
      initial,
      rows,
      held: where(world.gateway.orders, "oid", id)[0]?.held ?? 0,
      payment,
      order: world.orders.find(({ payments }) => payments.includes(payment)),
      listed: [...troubles(entries), ...(world.unseen.includes(id) ? ["unseen"] : [])],
    }
  })
}

/** Whether the order shows an entry about its money. */
export const isListed = (world: World, order: Json): boolean =>
  troubles(where(world.entries, "order_id", order.id)).length > 0 ||
  chargesOf(world).some((charge) => charge.order === order && charge.listed.length > 0)

/** Archiving hides that an order was canceled from its status. */
export const isCanceled = (order: Json): boolean => order.canceled_at !== null

/** The order's payments that stand for a hold. */
export const holdsOf = (order: Json): Json[] => order.payments.filter(isOurs).filter(isUncaptured)

export const dollars = (cents: number): string => `$${(cents / 100).toFixed(2)}`
