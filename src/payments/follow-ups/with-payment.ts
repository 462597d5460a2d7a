import type { Transaction } from "../../modules/first-data/models/transaction"
import type { Cents } from "../../money"
import { readChargeOfSession, retryOnConflict } from "../calls"
import { readPayment, takeSnapshot, type Services } from "../medusa"
import { orConflict, requireApproval } from "../rules"
import type { Decision, OrderSnapshot, PaymentRecord, PaymentSnapshot } from "../rules"
import { auditCharge, readSnapshot, snapshotIdOf } from "../sync"

/** Acts on a snapshot of a session's charge, again on each conflict, then updates its findings. */
export function withPayment(
  services: Services,
  sessionId: string,
  act: (own: PaymentSnapshot | undefined, snapshot: OrderSnapshot | undefined) => Promise<void>,
): Promise<void> {
  return retryOnConflict(async () => {
    const { initial } = (await readChargeOfSession(services, sessionId)) ?? {}
    if (!initial) return act(undefined, undefined)
    const known = takeSnapshot()
    const snapshot = known ?? (await readSnapshot(services, await snapshotIdOf(services, initial)))
    const own = snapshot.charges.find(
      (each): each is PaymentSnapshot => each.payment?.payment_session_id === sessionId,
    )
    // Medusa has since added its capture to the payment.
    if (known && own)
      Object.assign(own.payment, await readPayment(services, { id: own.payment.id }))
    await act(own, snapshot).finally(() => auditCharge(services, initial))
  })
}

/** Throws the merchant's message unless the decision ends in an approval. */
export async function carryOut(
  { first_data }: Services,
  decision: Decision,
  record: PaymentRecord,
  sendFor: (amount: Cents) => Promise<Transaction>,
): Promise<void> {
  switch (decision.do) {
    case "nothing":
      return

    case "relabel":
      orConflict(await first_data.ledger.relabel(decision.row, record.id))
      return
    case "send":
      return requireApproval(await sendFor(decision.amount))
  }
}
