// What a report is compared with. These are our ledger's rows and schedules, cut to what is needed.

/** What a transaction does: reserves money, takes it, gives it back, or undoes another. */
export const KINDS = ["hold", "charge", "return", "void"] as const
export type Kind = (typeof KINDS)[number]

const KIND_OF: Partial<Record<string, Kind>> = {
  preauth: "hold",
  sale: "charge",
  forced_ticket: "charge",
  installment: "charge",
  postauth: "charge",
  credit: "return",
  void: "void",
}

/** A ledger row. */
export interface Call {
  id: string
  gateway_order_id: string
  order_id: string | null
  operation: string
  outcome: "in_flight" | "approved" | "declined" | "failed" | "unknown"
  method: string
  amount_cents: number
  reference: string | null
  /** When the gateway had it, at the earliest and the latest. The same if it answered. */
  time: number
  until: number
  /** Its outcome is the gateway's own reply, and not someone's word or a report's. */
  is_first_hand: boolean
  /** For a row that came from a report: the date that it had there. */
  reported_time: string | null
}

/** A schedule's payment that has fallen due. */
export interface Payment {
  /** The name of its charge in the ledger. */
  gateway_order_id: string
  due_date: string
  /** When the next one would be due, were there one. */
  next_date: string
  amount_cents: number
  state: "expected" | "paid" | "failed"
  order_id: string | null
  calls: Call[]
  /** Order numbers under which earlier reports showed it, where those are not its bill's. */
  numbers: string[]
}

/** A periodic bill. Its id is its order number at the gateway. */
export interface Bill {
  id: string
  order_id: string | null
  retries: number
  /** The last four digits of each card that it has had. */
  cards: string[]
  /** Its Submit, changes and Cancel. */
  calls: Call[]
  payments: Payment[]
}

export interface Books {
  /** Each charge's rows, oldest first, by its order number in lower case. */
  charges: Map<string, Call[]>
  bills: Bill[]
}

export const kindOf = ({ operation }: Call): Kind | undefined => KIND_OF[operation]

export const isApproved = ({ outcome }: Call): boolean => outcome === "approved"

export const mayHaveHappened = ({ outcome }: Call): boolean =>
  outcome === "approved" || outcome === "unknown"
