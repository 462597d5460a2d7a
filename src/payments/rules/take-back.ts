import { isInitial } from "../../modules/first-data/ledger"
import type { Transaction } from "../../modules/first-data/models/transaction"
import { sumCents } from "../../money"
import type { Charge } from "./charge"
import { GATEWAY_ACTOR } from "./look-up"
import type { OrderSnapshot } from "./snapshot"

// What was recorded on a merchant's word or a report's, and not by a call, can be taken back.

export function canBeTakenBack(row: Transaction): boolean {
  const isOnSomeonesWord = row.resolved_at !== null && row.resolved_by !== GATEWAY_ACTOR
  return isOnSomeonesWord && !row.taken_back_at && !row.takes_back
}

/** An answered call is unknown again. A row that no call made stays, as one that did not happen. */
export function columnsOnceTakenBack({ resolved_at, deadline }: Transaction): Partial<Transaction> {
  // `Ledger.record` makes a row and its outcome in the same instant.
  const wasCalled = resolved_at?.getTime() !== deadline.getTime()
  return wasCalled
    ? { outcome: "unknown", resolved_by: null, resolved_at: null, resolution_note: null }
    : { outcome: "failed" }
}

/** The latest row that could not be as it is without this entry. `rows` are those of its scope. */
export function rowRestingOn(
  entry: Transaction,
  rows: readonly Transaction[],
): Transaction | undefined {
  const standing = rows.filter(
    (row) =>
      row.id !== entry.id && !row.takes_back && !["declined", "failed"].includes(row.outcome),
  )
  const own = standing.filter((row) => row.gateway_order_id === entry.gateway_order_id)
  const totalOf = (isCounted: (row: Transaction) => boolean): number =>
    sumCents([entry, ...own].filter(isCounted).map((row) => row.amount_cents))
  const isCredit = (row: Transaction): boolean => row.operation === "credit"
  const isCapture = (row: Transaction): boolean =>
    row.operation === "postauth" || (isInitial(row) && row.operation !== "preauth")

  return standing.findLast((row) => {
    if (!own.includes(row)) return Boolean(entry.token) && row.token === entry.token
    if (isInitial(row)) return false
    // A report answers for an unknown payment last. A void may have been sent blindly.
    if (isInitial(entry) && row.operation !== "void") return true
    if (row.sequence < entry.sequence) return false
    if (!isCredit(entry) || !isCredit(row)) return true
    // Refunds stand side by side, unless one was made in place of the other.
    const isSameRefund = Boolean(entry.record_id) && row.record_id === entry.record_id
    return isSameRefund || totalOf(isCredit) > totalOf(isCapture)
  })
}

/** A charge's reversal that Medusa's records do not follow yet. */
export function uncorrectedIn({ followUps }: Charge): Transaction | undefined {
  return followUps.find((row) => row.takes_back && !row.corrected_at)
}

/** A charge's follow-ups, less the reversals and what they took back. */
export function standingIn({ followUps }: Charge): Transaction[] {
  return followUps.filter((row) => !row.takes_back && !row.taken_back_at)
}

/**
 * The order's last reversal since a charge began. It may have changed what the order is owed, and
 * must set off no capture.
 */
export function takeBackSince(
  { initial }: Charge,
  { charges }: Pick<OrderSnapshot, "charges">,
): Transaction | undefined {
  return charges
    .flatMap(({ charge }) => charge.followUps)
    .findLast((row) => row.takes_back && row.created_at >= initial.created_at)
}
