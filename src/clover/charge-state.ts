import type { Checks } from "../gateway/checks"
import { cardIn, checksOf, inDollars, surchargeOf, totalWithSurcharge, verdictOf } from "./replies"
import type { ChargeReply, CloverCard, RefundReply } from "./replies"

/** How the charge was made. Clover's reply does not say, and some states depend on it. */
export interface OriginalRequest {
  kind?: "authorization" | "sale"
  /** The cents that were asked for. */
  amount?: number
}

/** Amounts are dollars, surcharge included. Null is what Clover's replies cannot tell. */
export interface CloverCharge {
  id: string
  token: string | null
  created: Date | null
  /** A captured charge stays `captured` when refunded, but a prompt full refund may read `voided`. */
  status: "authorized" | "captured" | "voided" | "declined" | "unclear"
  authorized: string | null
  captured: string | null
  /**
   * Can be more than `refunds` add up to: a refund that became a void is not listed. An `unclear`
   * charge has it only if all of it went back.
   */
  refunded: string | null
  /** Oldest first. */
  refunds: { id: string; amount: string; created: Date | null }[] | null
  hasSurcharge: boolean
  card: CloverCard | null
  checks: Checks
  reference: string | null
  approvalCode: string | null
}

/** In cents, as the reply counts them. */
type State = { status: CloverCharge["status"]; captured?: number; refunded?: number }
type Refund = RefundReply & { id: string; amount: number }

/** `listed` is the charge's whole list of refunds, if that could be had. */
export function describeCharge(
  reply: ChargeReply & { id: string },
  listed: RefundReply[] | undefined,
  original: OriginalRequest,
): CloverCharge {
  const refunds = listed && succeededRefunds(listed)
  const { status, captured, refunded } = stateOf(reply, refunds, original)
  const hasSurcharge = surchargeOf(reply) !== 0
  const total = totalWithSurcharge(reply, original.amount)
  // How a surcharge is shared out over a part of the amount is not known.
  const borne = (part: number | undefined): string | null =>
    inDollars(!hasSurcharge || part === 0 ? part : part === reply.amount ? total : undefined)
  // A capture may have lowered `amount`, unless that is still above it or what was asked for.
  const keepsAmount =
    original.kind === "sale" ||
    status === "authorized" ||
    (captured !== undefined && captured > 0 && captured < (reply.amount ?? 0)) ||
    (original.amount !== undefined && (reply.amount ?? 0) >= original.amount)

  return {
    id: reply.id,
    token: reply.source?.id ?? null,
    created: dateOf(reply.created),
    status,
    authorized: status === "declined" ? "0.00" : keepsAmount ? inDollars(total) : null,
    captured: borne(captured),
    refunded: borne(refunded),
    refunds:
      refunds?.map(({ id, amount, created }) => ({
        id,
        amount: inDollars(amount)!,
        created: dateOf(created),
      })) ?? null,
    hasSurcharge,
    card: cardIn(reply),
    checks: checksOf(reply.source),
    reference: reply.ref_num ?? null,
    approvalCode: reply.auth_code ?? null,
  }
}

/** Gives nothing if one of them is pending or unreadable, since the sum would then be a guess. */
function succeededRefunds(listed: RefundReply[]): Refund[] | undefined {
  const live = listed.filter(({ status }) => status !== "failed" && status !== "canceled")
  const isWhole = (refund: RefundReply): refund is Refund =>
    refund.status === "succeeded" && refund.id !== undefined && refund.amount !== undefined
  return live.every(isWhole) ? live.toReversed() : undefined
}

/** `paid` says nothing here, and `captured: false` is also true of sales and of what was refunded. */
function stateOf(
  reply: ChargeReply,
  refunds: Refund[] | undefined,
  original: OriginalRequest,
): State {
  const { amount, amount_captured, amount_refunded } = reply
  const isSale = original.kind === "sale"
  const showsCapture = reply.captured === true || Boolean(amount_captured)
  const voided: State = { status: "voided", captured: 0, refunded: 0 }

  if (reply.outcome?.network_status === "reversed_after_approval") {
    // Clover says the same when it has only released the rest of a partial capture.
    return (showsCapture && !isSale) || refunds?.length ? { status: "unclear" } : voided
  }
  const verdict = verdictOf(reply)
  if (verdict === "declined") return { status: "declined", captured: 0, refunded: 0 }
  if (!verdict) return { status: "unclear" }

  const listedSum = refunds?.reduce((sum, refund) => sum + refund.amount, 0)
  const known = Math.max(amount_refunded ?? 0, listedSum ?? 0)
  // There is no partial void, so a part that went back had been captured.
  const wasRefundedInPart = (known > 0 && known < (amount ?? 0)) || (refunds?.length ?? 0) > 1

  if (isSale || showsCapture || wasRefundedInPart) {
    const isLowered = amount !== undefined && amount < (original.amount ?? 0)
    const captured =
      amount_captured || (isSale || isLowered ? amount : (reply.refunded && known) || undefined)
    if (known > 0) return { status: "captured", captured, refunded: known }
    if (reply.refunded) return { status: "captured", captured, refunded: captured }
    return { status: "captured", captured, refunded: amount_refunded ?? listedSum }
  }
  // All of it went back. A listed refund may be a capture's, or the record of a void.
  if (reply.refunded || known > 0)
    return refunds?.length === 0 ? voided : { status: "unclear", refunded: listedSum }

  const isAuthorization = original.kind === "authorization" || amount_captured === 0 || !reply.paid
  const showsNoCapture = reply.captured === false || amount_captured === 0
  return isAuthorization && showsNoCapture
    ? { status: "authorized", captured: 0, refunded: 0 }
    : { status: "unclear" }
}

function dateOf(time: number | undefined): Date | null {
  return time === undefined ? null : new Date(time)
}
