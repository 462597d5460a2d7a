import type { Reason } from "./reasons"

type Row = readonly [RegExp, Reason]

/** Where TeleCheck's legal notice begins. The shopper must be shown all of it. */
export const TELECHECK_NOTICE = /we\s+are\s+sorry\s+that\s+we\s+cannot\s+accept\s+your\s+check/i

/** Faults after which money may have moved. They come first: doubt outranks any other reading. */
const FAULTS: readonly Row[] = [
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
  [/file being accessed|file is accessed/i, "gateway_error"],
  [/CheckErr: (error|unable)|\b320(1[2-689])\b/i, "gateway_error"],
]

/** The manual's sections 5.3 to 5.9, and the texts that other clients have seen. The first match counts. */
const TEXTS: readonly Row[] = [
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
  [/non-live TeleCheck|LP-8996/i, "checks_not_enabled"],
  [/dig sig invalid/i, "certificate_refused"],
  [/Automated Clearing House/i, "check_no_ach"],
  [/maximum number of authorization attempts/i, "check_attempts_exceeded"],
  [
    /user account error|account (disabled|invalid)|unable to verify your checking/i,
    "check_account_refused",
  ],
  [/system not available/i, "check_unavailable"],
  [/payment authorization invalid/i, "no_authorization"],
  [/transfer amount invalid/i, "amount_too_large"],
  [/void confirmation/i, "already_voided"],
  [/stop payment/i, "check_stopped"],
  [/(?<!D:)\bNSF\b/, "check_insufficient_funds"],
  [/check sent for processing/i, "already_settled"],
  [/session has expired/i, "check_session_expired"],
  [/routing/i, "check_invalid_routing"],
  [/checking account number|invalid (account type|MICR|check number)/i, "check_invalid_account"],
  [/name of your bank|bank state/i, "check_invalid_bank"],
  [/driver.s license/i, "check_invalid_license"],
  [
    /CheckErr|invalid parameters|user canceled|incomplete data|clearing entry|information is entered correctly/i,
    "check_invalid_details",
  ],

  // 5.3
  [/card.{0,20} expired|expired (credit )?card/i, "card_expired"],
  [/expiration (month|year|date)/i, "invalid_expiry"],
  [/card type/i, "card_type_not_accepted"],
  [
    /card number (must|has too|is (not valid|invalid))|not a valid credit card|invalid (credit )?card number/i,
    "invalid_card_number",
  ],

  // 5.4 and the prompts of 5.9.1
  [/IP address given/i, "ip_mismatch"],
  [/invalid e-?mail|e-?mail address must|enter an? (valid )?e-?mail/i, "invalid_email"],
  [/ZIP(\/postal)? code/i, "invalid_zip"],
  [/state must be selected|select a state/i, "invalid_state"],
  [/name must be filled|(first|last) name/i, "invalid_name"],
  [/enter an? (valid )?(address|city)/i, "invalid_address"],
  [/home phone/i, "invalid_phone"],

  // 5.6: these come before the gateway has looked at the order
  [
    /creating socket failed|unable to connect to (SSL )?server|failed to resolve host/i,
    "unreachable",
  ],
  [/cert\/key file|rejected by SSL server/i, "certificate_refused"],
  [/ServerErr_Module|unsupported server module/i, "account_not_configured"],
  [
    /CoreErr_|invalid characters|unknown field name|invalid XML|(field|value).{0,40} too (long|large)/i,
    "invalid_request",
  ],

  // Orders. Several of the gateway's own texts are not on record, so these rows are broad.
  [/order.{0,30} already exists/i, "order_exists"],
  [/already.{0,20} voided/i, "already_voided"],
  [/already.{0,20} (captured|completed|post-?auth)/i, "already_captured"],
  [/(already|been|is|was) settled|sent for settlement|batch.{0,20} closed/i, "already_settled"],
  [/no transaction to void/i, "nothing_to_void"],
  [/no approved transaction/i, "unknown_order"],
  [/no approved authori[sz]ation/i, "no_authorization"],
  [
    /(amount|total|credit).{0,40} (exceeds|(greater|more|larger) than)|amount.{0,20} too (large|high)/i,
    "amount_too_large",
  ],
  [/credits?.{0,30} not (enabled|allowed|permitted|supported)/i, "credits_not_enabled"],
  [/not (been )?set ?up/i, "account_not_configured"],
  [/order.{0,30} (not found|does not exist)|(unknown|no such) order/i, "unknown_order"],
  [/duplicate/i, "duplicate"],
]

/** The meaning of each code, for when its text is new to us. */
const CODES: Readonly<Record<string, Reason>> = {
  "000001": "declined",
  "000002": "call_voice_center",
  "002000": "gateway_error",
  "002100": "network_error",
  "002200": "account_not_configured",
  "002300": "refused",
  "002301": "invalid_amount",
  "002302": "invalid_expiry",
  "002303": "invalid_card_number",
  "002304": "card_expired",
  "005000": "gateway_error",
  "005002": "refused",
  "005003": "order_exists",
  "005005": "duplicate",
  "005999": "unknown_order",
  "011202": "credits_not_enabled",
  "020003": "invalid_request",
  "020005": "wrong_store",
  "020006": "certificate_refused",
  "020011": "card_required",
}

/** Codes with several texts. Any other known code has one meaning, whatever its text. */
const SHARED_CODES = ["002200", "002300", "002301", "005000", "005002", "005999"]

/** TeleCheck's status codes (5.9), for when one comes without its text. */
const CHECK_STATUSES: Readonly<Record<string, Reason>> = {
  0: "duplicate",
  10: "check_invalid_details",
  20: "certificate_refused",
  30: "check_invalid_details",
  40: "check_account_refused",
  50: "check_unavailable",
}

const SOUNDS_LIKE_A_FAULT =
  /server|internal|database|system|processor|network|connection|exception|unexpected|unknown error|unavailable|try again|retry|pending|in progress/i

export function gatewayCode(error: string): string | null {
  return /\bSGS-(\d{6})\b/.exec(error)?.[1] ?? null
}

/** Why the gateway did not approve. `verdict` is `r_approved`, in capitals. */
export function reasonFor(verdict: string, error: string, message: string): Reason {
  const text = `${error}\n${message}`
  const match = (rows: readonly Row[]): Reason | undefined =>
    rows.find(([pattern]) => pattern.test(text))?.[1]
  const code = gatewayCode(error) ?? ""

  if (TELECHECK_NOTICE.test(error) || TELECHECK_NOTICE.test(message)) return "check_declined"
  const fault = match(FAULTS)
  if (fault) return fault
  // The processor's DUPLICATE has been recorded under the code of a server error.
  if (verdict === "DUPLICATE" || /^duplicate$/i.test(message)) return "duplicate"
  if (/voice cent(er|re)|\bR:Referral/i.test(text)) return "call_voice_center"

  const known =
    (SHARED_CODES.includes(code) ? undefined : CODES[code]) ??
    match(TEXTS) ??
    CODES[code] ??
    CHECK_STATUSES[/status code (\d+)/i.exec(text)?.[1] ?? ""]
  if (known) return known

  if (verdict === "FRAUD") return "fraud_suspected"
  if (/\bD:/.test(error)) return "declined"
  // DECLINED is also what the gateway says of its own faults.
  if (SOUNDS_LIKE_A_FAULT.test(text) || /^002[01]/.test(code)) return "gateway_error"
  return verdict === "DECLINED" && (code === "" || code.startsWith("000")) ? "declined" : "refused"
}
