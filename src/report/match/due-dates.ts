import { addDays, DAY_MS, type Span } from "../../dates"
import type { DueInstallment } from "../ledger"
import { GATEWAY_ZONE } from "../spelling/zone"
import type { MatchContext } from "./findings"

/** From the start of a payment's due date to the end of its last daily retry. */
export function attemptsSpan({ due_date, retries }: DueInstallment): Span {
  const [from] = GATEWAY_ZONE.instantsOf(Date.parse(due_date))
  return { from, to: from + (retries + 1) * DAY_MS }
}

/** Whether the gateway may have charged a payment that the ledger has as unpaid, outside this file. */
export function mayBePaidUnseen(installment: DueInstallment, context: MatchContext): boolean {
  return installment.state !== "paid" && !context.covers(attemptsSpan(installment))
}

/**
 * The payments that an attempt at this time may be for. There are two where the file's date is too
 * coarse to tell between due dates that are close together.
 */
export function installmentsAt(
  installments: DueInstallment[],
  { from, to }: Span,
): DueInstallment[] {
  const [first, last] = [GATEWAY_ZONE.dayAt(from), GATEWAY_ZONE.dayAt(to)]
  const open = installments.filter((each) => each.due_date <= last && first < each.next_date)
  const recent = open.filter(({ due_date, retries }) => addDays(due_date, retries) >= first)
  return recent.length ? recent : open.slice(-1)
}
