import { refused } from "../../framework"
import type { Transaction } from "../../modules/first-data/models/transaction"
import type { Order } from "./order"

// What more than one step of a payment has to say.

export const UNCONFIRMED =
  "We could not confirm whether your payment went through, so please do not pay again yet. The store has been told and will check it."

export interface Refusal {
  do: "refuse"
  code: string
  message: string
}

export const refuse = (code: string, message: string): Refusal => ({ do: "refuse", code, message })

export const IN_PROGRESS = refuse(
  "in_progress",
  "Another operation on this payment is waiting for the gateway. Try again when it has finished.",
)
export const UNRESOLVED = refuse(
  "unknown_outcome",
  "An earlier operation on this payment may or may not have gone through. Answer for it under First Data → Needs attention first.",
)
export const NOTHING_DUE = refuse("nothing_due", "There is nothing left to pay.")

/** Medusa would fail on an open change only after the gateway had been called. */
export function changeIsOpen({ open_change }: Order): Refusal {
  const change = open_change?.change_type?.replaceAll("_", " ") ?? "change"
  return refuse(
    "order_change_open",
    `This order has an open ${change}. Confirm or cancel that first. No money has moved.`,
  )
}

/** A canceled order takes no further change, so nothing waits for its open one. */
export function waitsForChange({ open_change, status }: Order): boolean {
  return Boolean(open_change) && status !== "canceled"
}

export function requireNoOpenChange(order: Order | undefined): void {
  if (order && waitsForChange(order)) throw errorOf(changeIsOpen(order))
}

export function errorOf({ message, code }: Refusal): Error {
  return refused(message, code)
}

/** Throws the merchant's message unless the gateway said yes. */
export function requireApproval(row: Transaction): void {
  if (row.outcome === "approved") return
  const listed =
    row.outcome === "unknown" ? " It is listed under First Data → Needs attention." : ""
  const said = row.gateway_text ? ` The gateway said: ${row.gateway_text}` : ""
  throw refused(`${row.message}${listed}${said}`, row.reason ?? row.outcome)
}

/** A decision was made on ledger rows that have changed since. Nothing was sent. */
export class Outdated extends Error {}

/** The ledger's conditional writes return nothing when they lose a race. */
export function orOutdated<T>(written: T | undefined): T {
  if (written === undefined) throw new Outdated()
  return written
}
