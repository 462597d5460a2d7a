import type { Operation, Transaction } from "../../modules/first-data/models/transaction"
import { cents, type Cents } from "../../money"
import { chargesOf, isUndecided, netCapturedBy } from "./charge"

/** What an approval does to the merchant's money. */
const EFFECTS: Record<Operation, 1 | 0 | -1 | "undoes"> = {
  sale: 1,
  forced_ticket: 1,
  installment: 1,
  postauth: 1,
  credit: -1,
  // A hold that is voided moves nothing, and a Sale that is voided moves all of it back.
  void: "undoes",
  check_return: "undoes",
  preauth: 0,
  verification: 0,
  periodic_submit: 0,
  periodic_modify: 0,
  periodic_cancel: 0,
  // The entry that it takes back no longer counts.
  take_back: 0,
}

export const isUndoing = ({ operation }: Transaction): boolean => EFFECTS[operation] === "undoes"

/** What a row moved to the merchant, or null while that is not known. `around` has its charge's rows. */
export function signedAmountOf(row: Transaction, around: Transaction[]): Cents | null {
  const effect = EFFECTS[row.operation]
  if (effect === 0 || row.mode !== "live") return cents(0)
  if (isUndecided(row)) return null
  if (row.outcome !== "approved") return cents(0)
  if (effect !== "undoes") return cents(effect * row.amount_cents)
  const story = around.filter((each) => each.gateway_order_id === row.gateway_order_id)
  const at = story.findIndex(({ id }) => id === row.id)
  return cents(capturedAfter(story.slice(0, at + 1)) - capturedAfter(story.slice(0, at)))
}

function capturedAfter(rows: Transaction[]): number {
  const [charge] = chargesOf(rows)
  return charge ? netCapturedBy(charge) : 0
}
