/**
 * - `approved`: the gateway said yes.
 * - `declined`: the bank or a fraud rule said no.
 * - `failed`: it certainly did not happen.
 * - `unknown`: it may have happened, so it must not be sent again.
 */
export type Outcome = "approved" | "declined" | "failed" | "unknown"

export interface Explanation {
  readonly outcome: Exclude<Outcome, "approved">
  readonly shopper: string
  readonly merchant: string
}

/** One text for the bank's and the fraud rules' refusals, so that a thief cannot tell them apart. */
const DECLINED =
  "The payment was declined. Check your details, or use another card or payment method."
const UNAVAILABLE =
  "We cannot take this payment right now, and you have not been charged. Try again later, or contact the store."
const UNCONFIRMED = "We could not confirm your payment. Contact the store before you pay again."
const UNCHANGED = "This payment could not be changed. Contact the store."
const NO_SHIPPING =
  "We cannot work out shipping for this order. Choose another option, or contact the store."
const NO_TAX = "We cannot work out the tax for this order. Try again later, or contact the store."
const OTHER_ACCOUNT = "This bank account could not be used. Check your details, or pay another way."

const declined = (merchant: string, shopper = DECLINED): Explanation => ({
  outcome: "declined",
  shopper,
  merchant,
})
const failed = (merchant: string, shopper = UNAVAILABLE): Explanation => ({
  outcome: "failed",
  shopper,
  merchant,
})
const unknown = (cause: string): Explanation => ({
  outcome: "unknown",
  shopper: UNCONFIRMED,
  merchant: `${cause} Look up a payment or refund in the Virtual Terminal before you repeat it.`,
})

const BANK_AND_FRAUD = {
  declined: declined(
    "The bank declined the payment. The shopper can ask their bank, or pay another way.",
  ),
  call_voice_center: declined(
    "The bank wants a phone call. Call the voice center, then enter its code as a Forced Ticket.",
  ),
  card_expired: declined(
    "The card has expired.",
    "The card has expired. Check the date, or use another card.",
  ),
  duplicate: declined(
    "The same card or account paid the same amount a short while ago. Check for an earlier order; the lockout time is in the Virtual Terminal's fraud settings.",
  ),
  blocked_card: declined("The card is blocked in the Virtual Terminal's fraud settings."),
  blocked_name: declined("The shopper's name is blocked in the Virtual Terminal's fraud settings."),
  blocked_host: declined(
    "The shopper's IP address, subnet or domain is blocked in the Virtual Terminal's fraud settings.",
  ),
  purchase_limit: declined(
    "The amount is outside the purchase limit in the Virtual Terminal's fraud settings.",
  ),
  ip_mismatch: declined(
    "The shopper's IP address does not match their city and state. Behind a proxy, check that the store sees the real address.",
  ),
  fraud_suspected: declined(
    "A fraud rule refused the payment. See the Virtual Terminal's fraud settings.",
  ),
}

const SHOPPER_DETAILS = {
  invalid_card_number: failed(
    "The gateway found the card number missing or invalid.",
    "The card number is not valid. Check it, or use another card.",
  ),
  invalid_expiry: failed(
    "The gateway found the card's expiry date missing or invalid.",
    "The card's expiry date is not valid. Check it and try again.",
  ),
  card_type_not_accepted: failed(
    "The merchant account does not take this brand of card. First Data can add it.",
    "This store does not take that kind of card. Use another card.",
  ),
  invalid_email: failed(
    "The gateway found the email address missing or invalid.",
    "Check your email address and try again.",
  ),
  invalid_name: failed(
    "The gateway found the name missing or invalid.",
    "Enter your first and last name in the billing address.",
  ),
  invalid_address: failed(
    "The gateway found the street or city missing or invalid.",
    "Check the street and city of your address.",
  ),
  invalid_state: failed(
    "The gateway found the state missing or invalid.",
    "Check the state of your address.",
  ),
  invalid_zip: failed(
    "The ZIP code is missing, or does not belong to the city and state.",
    "Check that your ZIP code matches your city and state.",
  ),
  invalid_phone: failed(
    "The gateway found the phone number missing or invalid.",
    "Check your phone number and try again.",
  ),
}

const ORDERS = {
  invalid_amount: failed("The gateway refused the amount, or its parts do not add up."),
  order_exists: failed(
    "The gateway already has an order with this id. Even a declined attempt uses up its id.",
  ),
  unknown_order: failed(
    "The gateway has no such order, or no payment in it. Check the store number and the environment.",
    UNCHANGED,
  ),
  no_authorization: failed(
    "The gateway has no open authorization for this order. It may have been captured, voided or left for over 30 days.",
    UNCHANGED,
  ),
  nothing_to_void: failed(
    "The gateway found nothing to void. The payment may be settled, voided, or only a hold.",
    UNCHANGED,
  ),
  already_captured: failed(
    "The authorization has been captured already, and the gateway allows one capture.",
    UNCHANGED,
  ),
  already_voided: failed("The transaction has been voided already.", UNCHANGED),
  already_settled: failed(
    "The transaction has been sent for settlement, so it cannot be voided. Refund it instead.",
    UNCHANGED,
  ),
  amount_too_large: failed(
    "The amount is more than was authorized, or more than is left to refund.",
    UNCHANGED,
  ),
  credits_not_enabled: failed(
    "The merchant account may not issue this credit. Ask First Data to enable credits.",
    UNCHANGED,
  ),
  card_required: failed(
    "The gateway needs the card again for this change.",
    "Enter the card again to make this change.",
  ),
  invalid_request: failed(
    "The gateway could not read the request, or refused one of its fields. Its own text says which.",
  ),
  refused: failed("The gateway refused the request. Its own text says why."),
}

const ACCOUNT_AND_CONNECTION = {
  wrong_store: failed(
    "The gateway does not know this store. Check that the store number, the certificate and the environment belong together.",
  ),
  certificate_refused: failed(
    "The gateway refused the store's certificate. Download it again from the Virtual Terminal, or ask First Data to reissue it.",
  ),
  invalid_merchant: failed(
    "The card processor does not know the merchant account, which may be closed or not yet open. No card can be charged until First Data puts that right: call its support.",
  ),
  account_not_configured: failed(
    "The merchant account is not set up for this service. Contact First Data.",
  ),
  unreachable: failed(
    "No connection to the gateway could be made. Check the network, and that the firewall allows port 1129.",
  ),
  untrusted_server: failed(
    "The server's certificate is untrusted, expired, weak or for another name, so nothing was sent. Check the address, the clock and any proxy that inspects TLS.",
  ),
  handshake_failed: failed(
    "The server would not agree on TLS 1.2 or later, or refused the store's certificate. Check the address and the certificate.",
  ),
  http_refused: failed(
    "The server refused the request unread. Check the gateway's address and the store's certificate.",
  ),
}

const UNCERTAIN = {
  timeout: unknown("The gateway did not answer in time."),
  connection_lost: unknown(
    "The connection closed before the answer was complete. If that happens every time, the gateway may be refusing the store's certificate.",
  ),
  unreadable_reply: unknown(
    "The gateway's answer was empty, cut off or not understood. If it is empty every time, the gateway may be refusing the store's certificate.",
  ),
  http_error: unknown("The gateway answered with an HTTP error."),
  processor_timeout: unknown("The card processor did not answer the gateway in time."),
  network_error: unknown("The gateway had a network error on its way to the processor."),
  gateway_error: unknown("The gateway had an internal error."),
  unrecognized_error: unknown(
    "The gateway gave an error that does not show whether the transaction went through.",
  ),
  previously_approved: unknown("The processor says that it has approved this transaction before."),
}

const CHECKS = {
  check_declined: declined(
    "TeleCheck declined the check. The law requires that the shopper sees TeleCheck's notice.",
    OTHER_ACCOUNT,
  ),
  check_account_refused: declined(
    "TeleCheck could not verify the account, or the account is closed or disabled.",
    OTHER_ACCOUNT,
  ),
  check_no_ach: declined(
    "The account may not allow electronic (ACH) debits.",
    "Your account may not allow electronic payments. Ask your bank, or use another account.",
  ),
  check_attempts_exceeded: declined(
    "The shopper has used up TeleCheck's attempts.",
    "This check cannot be tried again. Pay another way.",
  ),
  check_stopped: declined("The shopper has stopped payment of the check.", OTHER_ACCOUNT),
  check_insufficient_funds: declined(
    "The account has insufficient funds. TeleCheck takes the money back if it cannot collect.",
    OTHER_ACCOUNT,
  ),
  check_invalid_routing: failed(
    "TeleCheck refused the routing number.",
    "Check the routing number and try again.",
  ),
  check_invalid_account: failed(
    "TeleCheck refused the account number, its type or the check number.",
    "Check the account number and the account type.",
  ),
  check_invalid_bank: failed(
    "TeleCheck refused the bank's name or state.",
    "Check the name and state of your bank.",
  ),
  check_invalid_license: failed(
    "TeleCheck refused the license number or its state.",
    "Check your driver's license or state ID number, and its state.",
  ),
  check_invalid_details: failed(
    "TeleCheck found the details invalid or incomplete. Its own text says which.",
    OTHER_ACCOUNT,
  ),
  check_session_expired: failed(
    "TeleCheck's session expired before the check was authorized.",
    "That took too long. Enter your bank details again.",
  ),
  check_unavailable: failed("TeleCheck is not available. Contact First Data if this lasts."),
  checks_not_enabled: failed(
    "The account is not set up for TeleCheck, which also takes no test transactions. Contact First Data.",
  ),
}

const CALCULATIONS = {
  shipping_invalid_criteria: failed(
    "The shipping file needs a weight, item count or total that was not sent, or has no zone for this order.",
    NO_SHIPPING,
  ),
  shipping_invalid_country: failed(
    "The gateway has no shipping price for this country. Check the shipping file.",
    "This option does not ship to your country.",
  ),
  shipping_invalid_state: failed(
    "The gateway has no shipping price for this state. Check the address and the shipping file.",
    "Check the state of your shipping address, or choose another option.",
  ),
  shipping_invalid_file: failed(
    "The shipping file at the gateway is missing or malformed. Send a corrected one to First Data.",
    NO_SHIPPING,
  ),
  tax_invalid_zip: failed(
    "The gateway refused the ZIP code for tax.",
    "Check the ZIP code of your shipping address.",
  ),
  tax_invalid_state: failed(
    "The gateway refused the state for tax.",
    "Check the state of your shipping address.",
  ),
  tax_invalid_total: failed("The gateway taxes only amounts above zero.", NO_TAX),
  tax_not_configured: failed(
    "The fulltax line at the gateway is missing or malformed. Send a corrected one to First Data.",
    NO_TAX,
  ),
}

const ALL = {
  ...BANK_AND_FRAUD,
  ...SHOPPER_DETAILS,
  ...ORDERS,
  ...ACCOUNT_AND_CONNECTION,
  ...UNCERTAIN,
  ...CHECKS,
  ...CALCULATIONS,
}

export type Reason = keyof typeof ALL

/** Why a call was not approved: its outcome, words for the shopper, and the cause and cure. */
export const REASONS: Readonly<Record<Reason, Explanation>> = Object.freeze(ALL)

/** The gateway was never asked: it could not be reached, or did not accept the account. */
export const NOT_ADMITTED: readonly (string | null)[] = [
  "unreachable",
  "untrusted_server",
  "handshake_failed",
  "http_refused",
  "certificate_refused",
  "wrong_store",
  "invalid_merchant",
] satisfies Reason[]
