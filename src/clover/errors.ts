import type { CloverReason } from "./reasons"
import { errorReply } from "./replies"
import type { HttpReply } from "./transport"

export type RequestKind = "charge" | "capture" | "refund" | "read"

/** An error's text is in the merchant's language, so its meaning comes from these. */
const CODES: Record<string, CloverReason> = {
  card_declined: "declined",
  expired_card: "card_expired",
  incorrect_cvc: "invalid_card_code",
  incorrect_number: "invalid_card_number",
  invalid_number: "invalid_card_number",
  invalid_card_type: "card_type_not_accepted",
  token_already_used: "token_used",
  invalid_charge_amount: "invalid_amount",
  amount_too_small: "invalid_amount",
  amount_too_large: "amount_too_large",
  charge_already_captured: "already_captured",
  charge_already_refunded: "already_voided",
  charge_expired_for_capture: "no_authorization",
  resource_missing: "unknown_order",
  invalid_request: "invalid_request",
  processing_error: "refused",
  api_key_expired: "wrong_store",
  rate_limit: "rate_limited",
}
const TYPES: Record<string, CloverReason> = {
  card_error: "declined",
  invalid_request_error: "invalid_request",
  authentication_error: "wrong_store",
  rate_limit_error: "rate_limited",
}
/** These outweigh any code: the processor, or an earlier request, may have moved the money. */
const DOUBTFUL_TYPES = ["api_error", "api_connection_error", "idempotency_error"]
/** Statuses with which a web server refuses a request unread. */
const HTTP_REFUSALS = [301, 307, 308, 400, 403, 404, 405, 407, 411, 413, 414, 415, 431]

export function reasonForError(operation: RequestKind, reply: HttpReply): CloverReason {
  const reason = generalReason(reply)
  if (operation !== "charge") return reason
  if (reason === "amount_too_large") return "invalid_amount"
  // Both are failures, so here the text only chooses the advice.
  const text = errorReply.safeParse(reply.body).data?.error?.message ?? ""
  const blamesToken = reason === "invalid_request" && /source|token/i.test(text)
  return blamesToken || reason === "unknown_order" ? "invalid_token" : reason
}

function generalReason({ status, body }: HttpReply): CloverReason {
  const { error, message } = errorReply.safeParse(body).data ?? {}
  const { code = "", type = "" } = error ?? {}
  if (status === 429) return "rate_limited"
  if (status === 401) return "wrong_store"
  if (status === 403 && (error || message)) return "wrong_store"
  if (status < 300) return "unreadable_reply"
  if (status !== 402 && !HTTP_REFUSALS.includes(status)) return "http_error"
  if (DOUBTFUL_TYPES.includes(type)) return "gateway_error"

  const known = Object.hasOwn(CODES, code) ? CODES[code] : undefined
  if (status === 402) {
    // With this status, a processing error may be the processor's silence.
    if (code === "processing_error") return "gateway_error"
    return known ?? (error || message ? "declined" : "http_error")
  }
  if (!error) return "http_refused"
  if (status === 404) return "unknown_order"
  return known ?? (Object.hasOwn(TYPES, type) ? TYPES[type] : undefined) ?? "unrecognized_error"
}
