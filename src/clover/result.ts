import type { Checks } from "../gateway/checks"
import type { Outcome } from "../gateway/reasons"
import { reasonForError, type RequestKind } from "./errors"
import { CLOVER_REASONS, type CloverReason } from "./reasons"
import { cardIn, chargeReply, checksOf, errorReply, inDollars, refundReply } from "./replies"
import {
  surchargeOf,
  totalWithSurcharge,
  verdictOf,
  type ChargeReply,
  type CloverCard,
} from "./replies"
import type { HttpDelivery, HttpReply } from "./transport"

interface Facts {
  /** False only when no byte of the request can have left. */
  sent: boolean
  /** As Clover names the charge, or else as the request did. A decline has one too. */
  chargeId: string | null
  refundId: string | null
  /** The dollars that really moved or were held, surcharge included. Null if Clover does not say. */
  amount: string | null
  /** Whether the reply shows a surcharge, also one whose size cannot be read. */
  hasSurcharge: boolean
  card: CloverCard | null
  checks: Checks
  reference: string | null
  approvalCode: string | null
  /** Such as "card_declined". */
  gatewayCode: string | null
  /** Clover's own words, for the merchant only. */
  gatewayText: string | null
}

export type CloverResult = Facts &
  (
    | { outcome: "approved"; reason: null; shopperMessage: null; merchantMessage: null }
    | {
        outcome: Exclude<Outcome, "approved">
        reason: CloverReason
        shopperMessage: string
        merchantMessage: string
      }
  )

/** What a request asked for, in cents. */
export type Asked = { operation: RequestKind; chargeId?: string; amount?: number }

const MAX_TEXT_LENGTH = 1000

export function interpretDelivery(asked: Asked, delivery: HttpDelivery): CloverResult {
  const { operation, chargeId = null } = asked
  if ("fault" in delivery) return buildResult(delivery.fault, { chargeId, sent: delivery.sent })
  if (!isSuccess(delivery)) {
    const { error, message } = errorReply.safeParse(delivery.body).data ?? {}
    const words = [error?.message ?? message, error?.declineCode ?? error?.decline_code]
    return buildResult(reasonForError(operation, delivery), {
      chargeId: chargeId ?? error?.charge ?? null,
      gatewayCode: error?.code?.slice(0, 64) || null,
      gatewayText: words.filter(Boolean).join(" / ") || `HTTP ${delivery.status}`,
    })
  }
  if (operation === "read") return buildResult(null, { chargeId })
  if (operation === "refund") return interpretRefund(chargeId, delivery.body)
  return interpretCharge(asked, chargeReply.parse(delivery.body))
}

function isSuccess({ status, body }: HttpReply): boolean {
  const isObject = typeof body === "object" && body !== null && !Array.isArray(body)
  return status >= 200 && status < 300 && isObject && !("error" in body && body.error)
}

function interpretCharge(asked: Asked, charge: ChargeReply): CloverResult {
  const isCapture = asked.operation === "capture"
  const facts = {
    chargeId: asked.chargeId ?? charge.id ?? null,
    hasSurcharge: surchargeOf(charge) !== 0,
    card: cardIn(charge),
    checks: checksOf(charge.source),
    reference: charge.ref_num ?? null,
    approvalCode: charge.auth_code ?? null,
    gatewayCode: charge.failure_code?.slice(0, 64) || null,
    gatewayText: charge.failure_message ?? null,
  }
  const verdict = verdictOf(charge)
  if (verdict === "declined") return buildResult("declined", facts)
  const isContradicted = isCapture
    ? charge.captured === false && !charge.amount_captured
    : charge.outcome?.network_status === "reversed_after_approval"
  if (!verdict || !facts.chargeId || isContradicted) return buildResult("unreadable_reply", facts)

  // After a partial capture, `amount` may still be the authorization's.
  const captured =
    charge.amount_captured || (charge.amount === asked.amount ? asked.amount : undefined)
  const amount = totalWithSurcharge(
    isCapture ? { ...charge, amount: captured } : charge,
    asked.amount,
  )
  return buildResult(null, { ...facts, amount: inDollars(amount) })
}

function interpretRefund(chargeId: string | null, body: unknown): CloverResult {
  const { id, status, amount, failure_reason } = refundReply.parse(body)
  const facts = { chargeId, refundId: id ?? null, gatewayText: failure_reason ?? null }
  if (status === "failed" || status === "canceled") {
    return buildResult("refused", { ...facts, gatewayText: failure_reason ?? `Status ${status}` })
  }
  if (status !== "succeeded") return buildResult("unreadable_reply", facts)
  return buildResult(null, { ...facts, amount: inDollars(amount || undefined) })
}

export function buildResult(reason: CloverReason | null, known: Partial<Facts> = {}): CloverResult {
  const facts: Facts = {
    sent: true,
    chargeId: null,
    refundId: null,
    amount: null,
    hasSurcharge: false,
    card: null,
    checks: checksOf(),
    reference: null,
    approvalCode: null,
    gatewayCode: null,
    ...known,
    gatewayText: known.gatewayText ? printable(known.gatewayText) : null,
  }
  if (reason === null) {
    return { outcome: "approved", reason, shopperMessage: null, merchantMessage: null, ...facts }
  }
  const { outcome, shopper, merchant } = CLOVER_REASONS[reason]
  return { outcome, reason, shopperMessage: shopper, merchantMessage: merchant, ...facts }
}

/** One line, without a card's token or number that Clover may have repeated. */
function printable(text: string): string {
  return text
    .replace(/[\s\p{Cc}]+/gu, " ")
    .replace(/clv_[\w-]+|\d{13,}/g, "[removed]")
    .trim()
    .slice(0, MAX_TEXT_LENGTH)
}
