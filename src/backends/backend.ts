import type { Addressed, Purchase } from "../framework"
import { BankCheck, Card, type Outcome } from "../gateway"
import { NOT_ADMITTED } from "../gateway/reasons"
import type { Transaction } from "../modules/first-data/models/transaction"
import type { Settings } from "../modules/first-data/settings/schema"
import type { Cents } from "../money"

/** Card or bank details. Both print as a mask. A token stands for a card, once. */
export type Tender =
  | {
      method: "card"
      card: Card
      /** Makes it a Forced Ticket. */
      phoneApproval?: string
      token?: undefined
    }
  | { method: "card"; token: string; card?: undefined; phoneApproval?: undefined }
  | { method: "check"; check: BankCheck; card?: undefined; token?: undefined }

/** A call that the ledger has committed. Its row has the amount, the account and the ids. */
export interface PendingCall {
  row: Transaction
  /** For all that the back end does for the call. */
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

/** A charge as its gateway has it. An amount is null where the gateway does not say. */
export interface ChargeState {
  status: "authorized" | "captured" | "voided" | "declined"
  captured: Cents | null
  refunded: Cents | null
  /** What the authorization or sale would have been answered with. */
  reply: BackendReply
}

/**
 * `absent` follows a complete search, long enough after the call for its charge to be listed.
 * `gone` is a charge that the gateway once named and now does not know. `unanswered` is a read that
 * failed, and `unclear` is any other doubt.
 */
export type LookUpResult = ChargeState | "absent" | "gone" | "unanswered" | "unclear"

export const LOOK_UP_MS = 8000

/** The reason of an approval for another amount than was asked for. */
export const AMOUNT_DIFFERS = "amount_differs"

/** The reason of a hold that was captured at the gateway, for an amount that it does not tell. */
export const CAPTURED_ELSEWHERE = "captured_elsewhere"

/** The reason of an approval that was `gone` when it was last looked up. */
export const GONE_AT_GATEWAY = "gone_at_gateway"

/** The reasons for which a gateway never read a request. */
export const NOT_HEARD: readonly (string | null)[] = [
  ...NOT_ADMITTED,
  "rate_limited",
  "account_not_configured",
  "invalid_request",
  "invalid_input",
]

/** One account at one gateway. Each method sends once at most, and a refusal is a reply. */
export interface Backend {
  authorize(call: PendingCall, payment: PaymentDetails): Promise<BackendReply>
  sell(call: PendingCall, payment: PaymentDetails): Promise<BackendReply>
  /** `initial` is the authorization or sale that the call follows. */
  capture(call: PendingCall, initial: Transaction): Promise<BackendReply>
  refund(call: PendingCall, initial: Transaction): Promise<BackendReply>
  void(call: PendingCall, initial: Transaction): Promise<BackendReply>
  /** Starts, changes or cancels a subscription, as the row says. */
  subscribe?(call: PendingCall, details?: SubscriptionDetails): Promise<BackendReply>
  /** Asks about a charge, and moves no money. */
  lookUp?(initial: Transaction, timeoutMs: number): Promise<LookUpResult>
  /** Opens a connection for a call that is about to be made. */
  connectAhead(until: AbortSignal): void
}
