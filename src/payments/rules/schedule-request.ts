import type { Interval, ScheduleRequest } from "../../modules/first-data/models/schedule"
import { inForce, type Bill } from "./bill"

/** What someone wants of a schedule. A Modify that names nothing replaces the card. */
export type Wish = Pick<ScheduleRequest, "action" | "amount_cents" | "every">

const isSame = (a: Interval, b: Interval): boolean => a.count === b.count && a.unit === b.unit

/** A wish less what the gateway has already, or null if that is all of it. */
export function unmet<T extends Wish>(wish: T | null, bill: Bill): T | null {
  if (wish?.action !== "modify") return wish
  const present = inForce(bill)
  const amount_cents = wish.amount_cents === present.amount_cents ? undefined : wish.amount_cents
  const every = wish.every && isSame(wish.every, present.terms.every) ? undefined : wish.every
  return (amount_cents ?? every) ? { ...wish, amount_cents, every } : null
}

/** A wish that has to wait joins the one that waits already. */
export function joined(waiting: Wish | null, { action, amount_cents, every }: Wish): Wish {
  if (action === "cancel") return { action }
  return {
    action,
    amount_cents: amount_cents ?? waiting?.amount_cents,
    every: every ?? waiting?.every,
  }
}

/** What still waits once a later wish has been met. */
export function remainder(waiting: ScheduleRequest | null, met: Wish): ScheduleRequest | null {
  if (!waiting || met.action === "cancel") return null
  const amount_cents = met.amount_cents ? undefined : waiting.amount_cents
  const every = met.every ? undefined : waiting.every
  return (amount_cents ?? every) ? { ...waiting, amount_cents, every } : null
}
