import type { Card, PaymentDetails, Tender } from "../../backends"
import type { Purchase } from "../../framework"
import type { Contents, Terms } from "../../modules/first-data/models/subscription"
import type { Method, Origin } from "../../modules/first-data/models/transaction"
import type { Cents } from "../../money"
import type { PayerDetails } from "./payer-details"

/** A check comes with its payer's consent, and with the details that the cart lacks. */
export type GivenTender =
  | Exclude<Tender, { method: "check" }>
  | (Extract<Tender, { method: "check" }> & { consentId: string; billing?: PayerDetails })

export type Payer =
  { type: "shopper"; ip: string | null; network: string | null } | { type: "admin"; id: string }

/** What a request knows about its payment and Medusa does not pass to a provider. */
export interface PaymentRequest {
  /** The cart or payment collection that the tender may be spent on, and no other. */
  payableId: string
  tender: GivenTender | null
  payer: Payer
  origin: Origin
  terminalType?: PaymentDetails["terminalType"]
  /** Aborts once the request has been answered. */
  ended?: AbortSignal
  /** The total that the payer saw. Any other is not charged. */
  expectedTotal?: Cents
  poNumber?: string
  invoiceNumber?: string
  taxExempt?: boolean
  /** Spares the provider a second check of the cart's tax. */
  isTaxChecked?: boolean
  /** The terms that the shopper agreed to. */
  agreementId?: string
  /** Set when a cart is being completed: what its plans would charge, or null if it has none. */
  agreement?: Agreement | null
}

export function cardOf(request: PaymentRequest | undefined): Card | undefined {
  return request?.tender?.card
}

/** The periodic bill that a cart would start for its items on one plan. */
export interface Offer {
  plan_key: string
  title: string
  amount: Cents
  terms: Terms
  contents: Contents
  text: string
}

/** All of a cart's offers. The id is the digest of their words. */
export interface Agreement {
  id: string
  offers: Offer[]
  /** From `planLines`, to tell whether the cart still holds what was priced. */
  lines: string
}

/** Section 3.3 of the gateway's manual. TELEPHONE is for checks; a card by phone is MOTO. */
export function originOf(
  channel: "phone" | "mail" | "counter",
  method: Method,
): Pick<PaymentRequest, "origin" | "terminalType"> {
  if (channel === "counter") return { origin: "retail", terminalType: "pos" }
  const origin = channel === "phone" && method === "check" ? "telephone" : "moto"
  return { origin, terminalType: "unspecified" }
}

export type Shopper = Pick<Purchase, "email" | "customer_id">

export function isSameShopper(one: Shopper, other: Shopper | undefined): boolean {
  if (one.customer_id && one.customer_id === other?.customer_id) return true
  return Boolean(one.email) && one.email?.toLowerCase() === other?.email?.toLowerCase()
}

/** A payment collection, with what it pays for. */
export interface Payable {
  collectionId: string
  cartId: string | null
  /** During completion this is the new order, which a decline rolls back. */
  orderId: string | null
  /** The ledger's scope. */
  scope: string
}
