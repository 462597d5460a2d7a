import * as agreement from "./agreement"
import type { Check, Step } from "./check"
import * as holds from "./holds"
import { offerIsTaken, owedCanBePaid } from "./payable"
import { errorsMoveNothing, nobodyPaysTwice } from "./replies"

const CHECKS: Check[] = [
  agreement.ledgerMatchesGateway,
  agreement.chargeIdsAreClovers,
  agreement.paymentsMatchLedger,
  agreement.ordersMatchPayments,
  agreement.subscriptionsHaveOrders,
  holds.holdsHaveOrders,
  holds.holdsAreCarried,
  holds.holdsAreKept,
  holds.fulfilledIsCaptured,
  errorsMoveNothing,
  nobodyPaysTwice,
  owedCanBePaid,
  offerIsTaken,
]

/** All that is wrong after a step, and not on the needs-attention list. */
export async function problemsAfter(step: Step): Promise<string[]> {
  const problems: string[] = []
  for (const check of CHECKS) for await (const problem of check(step)) problems.push(problem)
  return problems
}
