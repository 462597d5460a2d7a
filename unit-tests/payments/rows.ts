import type { Transaction } from "../../src/modules/first-data/models/transaction"
import { chargesOf, type Charge } from "../../src/payments/rules"

export const START = new Date("2027-01-15T20:00:00Z")
export const later = (seconds: number): Date => new Date(START.getTime() + seconds * 1000)

let made = 0

/** A ledger row, from words such as "preauth approved". */
export function row(words: string, amount_cents = 1000, rest: object = {}): Transaction {
  const [operation, outcome] = words.split(" ")
  return {
    ...{
      id: `row_${++made}`,
      sequence: made,
      gateway_order_id: "a",
      payment_session_id: "session",
    },
    ...{
      operation,
      outcome,
      amount_cents,
      gateway: "global_gateway",
      method: "card",
      last4: "1111",
      terms: null,
    },
    ...{ created_at: START, updated_at: START, deadline: later(130) },
    ...{ reason: null, record_id: null, released_at: null, resolved_at: null },
    ...rest,
  } as Transaction
}

export const charge = (...rows: Transaction[]): Charge => chargesOf(rows)[0]!
