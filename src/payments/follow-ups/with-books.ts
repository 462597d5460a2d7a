import { refused } from "../../framework"
import type { Cents } from "../../gateway"
import type { Transaction } from "../../modules/first-data/models/transaction"
import { auditAround, booksIdOf, readBooks } from "../audit"
import { decideAfresh, readChargeOfSession } from "../calls"
import type { Services } from "../medusa"
import { errorOf, orOutdated, requireApproval } from "../rules"
import type { Books, Decision, PaymentBooks, PaymentRecord } from "../rules"

/** Acts on the books of a session's charge, as often as they change meanwhile, then audits them. */
export function withBooks(
  services: Services,
  sessionId: string,
  act: (own: PaymentBooks | undefined, books: Books | undefined) => Promise<void>,
): Promise<void> {
  return decideAfresh(async () => {
    const { opening } = (await readChargeOfSession(services, sessionId)) ?? {}
    if (!opening) return act(undefined, undefined)
    const books = await readBooks(services, await booksIdOf(services, opening))
    const own = books.charges.find(
      (each): each is PaymentBooks => each.payment?.payment_session_id === sessionId,
    )
    await act(own, books).finally(() => auditAround(services, opening))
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
    case "refuse":
      throw errorOf(decision)
    case "relabel":
      orOutdated(await first_data.ledger.relabel(decision.row, record.id))
      return
    case "send":
      return requireApproval(await sendFor(decision.amount))
  }
}

export function noCharge(): Error {
  return refused("First Data's ledger has no authorization for this payment.", "no_authorization")
}
