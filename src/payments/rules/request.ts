import type { BankCheck, Card, CardPayment, Cents } from "../../gateway"
import type { Agreement } from "./agreement"
import type { PayerDetails } from "./payer-details"

/** Card or bank details. Both print as a mask. */
export type Tender =
  | { method: "card"; card: Card; /** Makes it a Forced Ticket. */ phoneApproval?: string }
  | { method: "check"; check: BankCheck; consentId: string; billing?: PayerDetails }

export type Payer =
  { type: "shopper"; ip: string | null; network: string | null } | { type: "admin"; id: string }

/** What a request knows about its payment and Medusa does not pass to a provider. */
export interface PaymentRequest {
  /** The cart or payment collection that the tender may be spent on, and no other. */
  payableId: string
  tender: Tender | null
  payer: Payer
  origin: NonNullable<CardPayment["origin"]>
  terminalType?: CardPayment["terminalType"]
  /** Aborts once the request has been answered. */
  ended?: AbortSignal
  /** The total that the payer saw. Any other is not charged. */
  expectedTotal?: Cents
  poNumber?: string
  invoiceNumber?: string
  taxExempt?: boolean
  /** Spares the provider a second look at the cart's tax. */
  isTaxChecked?: boolean
  /** The terms that the shopper agreed to. */
  agreementId?: string
  /** Set when a cart is being completed: what its plans would charge, or null if it has none. */
  agreement?: Agreement | null
}

export function cardOf(request: PaymentRequest | undefined): Card | undefined {
  return request?.tender?.method === "card" ? request.tender.card : undefined
}
