import type { Addressed, Purchase } from "../framework"
import { BankCheck, Card, type Outcome } from "../gateway"
import type { Transaction } from "../modules/first-data/models/transaction"
import type { Settings } from "../modules/first-data/settings/schema"

/** Card or bank details. Both print as a mask. */
export type Tender =
  | { method: "card"; card: Card; /** Makes it a Forced Ticket. */ phoneApproval?: string }
  | { method: "check"; check: BankCheck }

/** A call that the ledger has committed. Its row has the amount, the account and the ids. */
export interface PendingCall {
  row: Transaction
  timeoutMs: number
}

/** What an authorization or a sale needs, and the ledger must not or need not keep. */
export interface PaymentDetails {
  tender: Tender
  purchase: Purchase
  settings: Settings
  terminalType?: "pos" | "unspecified"
  /** The second try that a reply asked for. */
  isFallback?: boolean
}

export interface SubscriptionDetails {
  card: Card
  /** A cancellation needs only the card. */
  billing?: { buyer: Addressed & Pick<Purchase, "email">; settings: Settings }
}

export interface BackendReply {
  /** What the ledger records. */
  columns: Partial<Transaction> & { outcome: Outcome; reason: string | null }
  shopperMessage: string | null
  /** The gateway has refused the addresses as they were typed, and may take simpler ones. */
  wantsFallback?: boolean
}

/** One account at one gateway. Each method sends once at most, and a refusal is a reply. */
export interface Backend {
  authorize(call: PendingCall, payment: PaymentDetails): Promise<BackendReply>
  sell(call: PendingCall, payment: PaymentDetails): Promise<BackendReply>
  /** `initial` is the authorization or sale that the call follows. */
  capture(call: PendingCall, initial: Transaction): Promise<BackendReply>
  refund(call: PendingCall, initial: Transaction): Promise<BackendReply>
  void(call: PendingCall, initial: Transaction): Promise<BackendReply>
  /** Starts, changes or cancels a subscription, as the row says. */
  subscribe(call: PendingCall, details?: SubscriptionDetails): Promise<BackendReply>
  /** Opens a connection for a call that is about to be made. */
  connectAhead(until: AbortSignal): void
}
