import { AsyncLocalStorage } from "node:async_hooks"
import type { BankCheck, Card, CardPayment, Cents } from "../gateway"
import type { Agreement } from "./rules/agreement"

/** Card or bank details. Both print as a mask. */
export type Tender =
  | { method: "card"; card: Card; /** Makes it a Forced Ticket. */ phoneApproval?: string }
  | { method: "check"; check: BankCheck; consentId: string }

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
  /** The total that the payer saw. Any other is not charged. */
  expectedTotal?: Cents
  poNumber?: string
  invoiceNumber?: string
  taxExempt?: boolean
  /** The terms that the shopper agreed to. */
  agreementId?: string
  /** Set when a cart is being completed: what its plans would charge, or null if it has none. */
  agreement?: Agreement | null
}

// Nothing here is ever serialized, and no other server needs it.
const requests = new AsyncLocalStorage<PaymentRequest>()
const recording = new AsyncLocalStorage<true>()

export function cardOf(request: PaymentRequest | undefined): Card | undefined {
  return request?.tender?.method === "card" ? request.tender.card : undefined
}

export function withPaymentRequest<T>(request: PaymentRequest, run: () => T): T {
  return requests.run(request, run)
}

/** The current request, if it pays for one of these carts or payment collections. */
export function paymentRequestFor(...payableIds: (string | null)[]): PaymentRequest | undefined {
  const request = requests.getStore()
  return request && payableIds.includes(request.payableId) ? request : undefined
}

/** Runs Medusa's workflows only to write down what the gateway has already done. */
export function withoutGateway<T>(run: () => T): T {
  return recording.run(true, run)
}

export function isGatewayAllowed(): boolean {
  return !recording.getStore()
}
