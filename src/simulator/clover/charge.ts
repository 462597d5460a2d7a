import type { OrderSummary } from "../order"

export type Quirk = "declines" | "approves-half" | "fails-refunds"

/** All that is kept of a card. */
export type Token = {
  id: string
  card: { brand: string; first6: string; last4: string; exp_month: string; exp_year: string }
  checks: Record<"cvc_check" | "address_line1_check" | "address_zip_check", string | undefined>
  quirk?: Quirk
  isSpent?: boolean
}

/** One that became a void is in no list. */
export type Refund = { id: string; cents: number; created: number; becameVoid: boolean }

/** Amounts are cents, without the surcharge. */
export type Charge = {
  id: string
  order: string
  token: Token
  created: number
  reference: string
  ecomind: string
  isSale: boolean
  isDeclined: boolean
  isVoided: boolean
  hasTaxOrTip: boolean
  authorized: number
  held: number
  captured: number
  surcharge: number
  refunds: Refund[]
  /** The batch of its capture. */
  batch?: number
}

export const DAY_MS = 86_400_000

export function refundedOf({ refunds }: Charge): number {
  return refunds.reduce((sum, { cents }) => sum + cents, 0)
}

export function readsAsVoided({ isVoided, refunds }: Charge): boolean {
  return isVoided || refunds.some(({ becameVoid }) => becameVoid)
}

export function hasExpired({ created, token }: Charge, now: number): boolean {
  return now >= created + (token.card.brand === "VISA" ? 7 : 30) * DAY_MS
}

/** As `GET /orders` lists it. Here the amounts are the shopper's, surcharge included. */
export function summarizeCharge(charge: Charge, openBatch: number, now: number): OrderSummary {
  const withSurcharge = (cents: number): number =>
    cents + Math.round((charge.surcharge * cents) / charge.authorized)
  const captured = charge.isVoided ? 0 : withSurcharge(charge.captured)
  const credited = withSurcharge(refundedOf(charge))
  return {
    oid: charge.id,
    kind: "card",
    held: hasExpired(charge, now) ? 0 : withSurcharge(charge.held),
    captured,
    credited,
    net: captured - credited,
    voided: charge.isVoided,
    settled: captured > 0 && charge.batch !== openBatch,
  }
}
