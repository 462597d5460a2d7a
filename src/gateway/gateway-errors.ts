import type { Reason } from "./reasons"

/** A request's operation and tender. A Credit against an order does not say which tender paid. */
export type CallKind =
  | "card_payment"
  | "forced_ticket"
  | "postauth"
  | "card_void"
  | "card_credit"
  | "credit"
  | "check_payment"
  | "check_void"
  | "periodic_submit"
  | "periodic_change"
  | "calculation"

/** A text, its meaning, and the calls that it can answer, where those are not all. */
type ErrorRow = readonly [RegExp, Reason, calls?: readonly CallKind[]]

const VOIDS: CallKind[] = ["card_void", "check_void"]
const CREDITS: CallKind[] = ["card_credit", "credit"]
const FOLLOW_UPS: CallKind[] = ["postauth", ...VOIDS, ...CREDITS, "periodic_change"]
/** A bank or TeleCheck is asked, and may say no in words of its own. */
const ASKING: CallKind[] = ["card_payment", "check_payment", "periodic_submit", "periodic_change"]
const CHECKS: CallKind[] = ["check_payment", "check_void"]
const MAYBE_CHECKS: CallKind[] = [...CHECKS, "credit"]
const MAYBE_CARDS: CallKind[] = [
  "card_payment",
  "forced_ticket",
  "postauth",
  "card_void",
  ...CREDITS,
  "periodic_submit",
  "periodic_change",
]

/** Where TeleCheck's legal notice begins. The shopper must be shown all of it. */
export const TELECHECK_NOTICE = /we\s+are\s+sorry\s+that\s+we\s+cannot\s+accept\s+your\s+check/i

/** Faults after which money may have moved. They come first: doubt outranks any other reading. */
const FAULTS: readonly ErrorRow[] = [
  [/previously approved|duplicate approved/i, "previously_approved"],
  [/time[ds]? ?out/i, "processor_timeout"],
  [
    /NetErr_|network error|SSL read failed|unrecoverable SSL|unable to decode received/i,
    "network_error",
  ],
  [/ServerErr_(?!Module)|CoreErr_(?!Field_Format|InvalidField)|ReqErr_/i, "gateway_error"],
  [
    /server unable to|unable to allocate|results truncated|invalid handle|unknown cause|request context/i,
    "gateway_error",
  ],
  [/internal (server )?error|exception|file being accessed|file is accessed/i, "gateway_error"],
  [/CheckErr: (error|unable)|\b320(1[2-689])\b/i, "gateway_error"],
]

/**
 * What the gateway found wrong with the request, from the manual's sections 5.3 to 5.9 and from
 * other clients. These hold even under the code of a server error. The first match counts.
 */
const REFUSALS: readonly ErrorRow[] = [
  [/invalid merchant\b/i, "invalid_merchant"],
  [/voice cent(er|re)|\bR:Referral/i, "call_voice_center", MAYBE_CARDS],
  [/invalid (transaction )?amount|amount is not valid/i, "invalid_amount"],
  [/(field|value).{0,40} too (long|large)/i, "invalid_request"],

  // 5.3
  [/card.{0,20} expired|expired (credit )?card/i, "card_expired", MAYBE_CARDS],
  [/expiration (month|year|date)/i, "invalid_expiry", MAYBE_CARDS],
  [
    /(unsupported|invalid).{0,10} card type|card type.{0,20} not /i,
    "card_type_not_accepted",
    MAYBE_CARDS,
  ],
  [
    /card number (must|has too|is (not valid|invalid))|not a valid credit card|invalid (credit )?card\b/i,
    "invalid_card_number",
    MAYBE_CARDS,
  ],

  // 5.7 and 5.8
  [/ShipErr_InvalidCriteria/i, "shipping_invalid_criteria"],
  [/ShipErr_InvalidCountry/i, "shipping_invalid_country"],
  [/ShipErr_InvalidState/i, "shipping_invalid_state"],
  [/ShipErr_InvalidSyntax/i, "shipping_invalid_file"],
  [/TaxErr_InvalidZip/i, "tax_invalid_zip"],
  [/TaxErr_InvalidState/i, "tax_invalid_state"],
  [/TaxErr_InvalidTotal/i, "tax_invalid_total"],
  [/TaxErr_InvalidFullTax/i, "tax_not_configured"],

  // 5.5
  [/card you are using has been (temporarily )?blocked/i, "blocked_card"],
  [/name that was entered has been (temporarily )?blocked/i, "blocked_name"],
  [/(host|subnet).{0,60} blocked/i, "blocked_host"],
  [/merchant (approved|transaction) limit/i, "purchase_limit"],

  // 5.9
  [/non-live TeleCheck|LP-8996/i, "checks_not_enabled", MAYBE_CHECKS],
  [/dig sig invalid/i, "certificate_refused"],
  [/Automated Clearing House/i, "check_no_ach", CHECKS],
  [/maximum number of authorization attempts/i, "check_attempts_exceeded", CHECKS],
  [
    /user account error|account (disabled|invalid)|unable to verify your checking/i,
    "check_account_refused",
    MAYBE_CHECKS,
  ],
  [/payment authorization invalid/i, "no_authorization", MAYBE_CHECKS],
  [/transfer amount invalid/i, "amount_too_large", MAYBE_CHECKS],
  [/void confirmation/i, "already_voided", ["check_void"]],
  [/stop payment/i, "check_stopped", MAYBE_CHECKS],
  [/\bNSF\b/, "check_insufficient_funds", MAYBE_CHECKS],
  [/check sent for processing/i, "already_settled", ["check_void"]],
  [/session has expired/i, "check_session_expired", CHECKS],
  [/routing number|transit routing/i, "check_invalid_routing", CHECKS],
  [
    /checking account number|invalid (account type|MICR|check number)/i,
    "check_invalid_account",
    CHECKS,
  ],
  [/name of your bank|bank state/i, "check_invalid_bank", CHECKS],
  [/driver.s license/i, "check_invalid_license", CHECKS],
  [
    /CheckErr: (invalid|routing|check order type)|clearing entry/i,
    "check_invalid_details",
    MAYBE_CHECKS,
  ],
  [
    /invalid parameters|user canceled|incomplete data|information is entered correctly/i,
    "check_invalid_details",
    CHECKS,
  ],

  // 5.4 and the prompts of 5.9.1
  [/IP address given/i, "ip_mismatch"],
  [/invalid e-?mail|e-?mail address must|enter an? (valid )?e-?mail/i, "invalid_email"],
  [/ZIP(\/postal)? code/i, "invalid_zip"],
  [/state must be selected|select a state/i, "invalid_state"],
  [/name must be filled|(first|last) name/i, "invalid_name"],
  [/enter an? (valid )?(address|city)/i, "invalid_address"],
  [/home phone/i, "invalid_phone"],
]

/** Texts that show nothing under the code of a server error, which may have come at any step. */
const OTHER_TEXTS: readonly ErrorRow[] = [
  // 5.6 and 5.9: these come before the gateway has looked at the order
  [/system not available/i, "check_unavailable", CHECKS],
  [
    /creating socket failed|unable to connect to (SSL )?server|failed to resolve host/i,
    "unreachable",
  ],
  [/cert\/key file|rejected by SSL server/i, "certificate_refused"],
  [/ServerErr_Module|unsupported server module/i, "account_not_configured"],
  [/CoreErr_|invalid characters|unknown field name|invalid XML/i, "invalid_request"],

  // Orders. Several of the gateway's own texts are not on record, so these rows are broad.
  [/order.{0,30} already exists/i, "order_exists"],
  [/already.{0,20} voided/i, "already_voided", FOLLOW_UPS],
  [/already.{0,20} (captured|completed|post-?auth)/i, "already_captured", ["postauth", ...VOIDS]],
  [
    /(already|been|is|was) settled|sent for settlement|batch.{0,20} closed/i,
    "already_settled",
    ["postauth", ...VOIDS],
  ],
  [/no transaction to void/i, "nothing_to_void", VOIDS],
  [/no approved transaction/i, "unknown_order", FOLLOW_UPS],
  [/no approved authori[sz]ation/i, "no_authorization", FOLLOW_UPS],
  [
    /(amount|total|credit).{0,40} (exceeds|(greater|more|larger) than)|amount.{0,20} too (large|high)/i,
    "amount_too_large",
  ],
  [/credits?.{0,30} not (enabled|allowed|permitted|supported)/i, "credits_not_enabled"],
  [/not (been )?set ?up/i, "account_not_configured"],
  [/order.{0,30} (not found|does not exist)|(unknown|no such) order/i, "unknown_order", FOLLOW_UPS],
  [/duplicate(?! (key|entry|row|record))/i, "duplicate"],
]

/** Codes of the gateway's own faults, under which only one of `REFUSALS` shows that nothing happened. */
const FAULT_CODES = /^(002[01]\d\d|005000|005999)$/

/** The meaning of each other code, for when its text is new to us. */
const CODES: Readonly<Record<string, Reason>> = {
  "000001": "declined",
  "000002": "call_voice_center",
  "002200": "account_not_configured",
  "002300": "refused",
  "002301": "invalid_amount",
  "002302": "invalid_expiry",
  "002303": "invalid_card_number",
  "002304": "card_expired",
  "005002": "refused",
  "005003": "order_exists",
  "005005": "duplicate",
  "011202": "credits_not_enabled",
  "020003": "invalid_request",
  "020005": "wrong_store",
  "020006": "certificate_refused",
  "020011": "card_required",
}

/** Codes with several texts. Any other known code has one meaning, whatever its text. */
const SHARED_CODES = ["002200", "002300", "002301", "005002"]

/** TeleCheck's status codes (5.9), for when one comes without its text. */
const CHECK_STATUSES: Readonly<Record<string, Reason>> = {
  0: "duplicate",
  10: "check_invalid_details",
  20: "certificate_refused",
  30: "check_invalid_details",
  40: "check_account_refused",
  50: "check_unavailable",
}

/** Words of a fault, or of a transaction that exists. */
const RAISES_DOUBT =
  /server|internal|database|system|processor|network|connection|unexpected|unknown error|unavailable|try again|retry|pending|in progress|already|previously|sent for|confirmation/i

export function gatewayCode(error: string): string | null {
  return /\bSGS-(\d{6})\b/.exec(error)?.[1] ?? null
}

/**
 * Why the gateway did not approve. `verdict` is `r_approved`, in capitals. A reason that is
 * `failed` needs evidence, a code or a text on record for this call, that nothing happened.
 */
export function reasonFor(call: CallKind, verdict: string, error: string, message: string): Reason {
  const text = `${error}\n${message}`
  const match = (rows: readonly ErrorRow[]): Reason | undefined =>
    rows.find(([pattern, , calls]) => (calls?.includes(call) ?? true) && pattern.test(text))?.[1]
  const code = gatewayCode(error) ?? ""

  if (MAYBE_CHECKS.includes(call) && TELECHECK_NOTICE.test(text)) return "check_declined"
  const fault = match(FAULTS)
  if (fault) return fault
  // The processor's DUPLICATE has been recorded under the code of a server error.
  if (verdict === "DUPLICATE" || /^duplicate$/i.test(message)) return "duplicate"

  const refusal = match(REFUSALS)
  // These two say more than the code of a decline.
  const outranksCode = refusal === "invalid_merchant" || refusal === "call_voice_center"
  if (!outranksCode && !SHARED_CODES.includes(code) && CODES[code]) return CODES[code]
  if (refusal) return refusal
  if (code === "005999" && call === "periodic_change") return "unknown_order"
  if (FAULT_CODES.test(code)) return code === "002100" ? "network_error" : "gateway_error"

  const status = CHECKS.includes(call) ? /status code (\d+)/i.exec(text)?.[1] : undefined
  return (
    match(OTHER_TEXTS) ??
    CHECK_STATUSES[status ?? ""] ??
    reasonForNewText(call, verdict, code, text)
  )
}

function reasonForNewText(call: CallKind, verdict: string, code: string, text: string): Reason {
  if (verdict === "FRAUD") return "fraud_suspected"
  if (/\bD:/.test(text)) return "declined"
  if (code === "002200") return "account_not_configured"
  if (RAISES_DOUBT.test(text)) return "gateway_error"
  // DECLINED is also what the gateway says of its own faults, so it needs a bank behind it.
  const isFromBank = code.startsWith("000") || (code === "" && ASKING.includes(call))
  return CODES[code] ?? (verdict === "DECLINED" && isFromBank ? "declined" : "unrecognized_error")
}
