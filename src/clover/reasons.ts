import { REASONS, type Explanation, type Reason } from "../gateway/reasons"

/** The Global Gateway's outcome and words for the shopper, with a cause and cure for Clover. */
const like = (reason: Reason, merchant = REASONS[reason].merchant): Explanation => ({
  ...REASONS[reason],
  merchant,
})
const unknown = (cause: string): Explanation =>
  like("timeout", `${cause} Look the payment up in Clover's dashboard before you repeat it.`)
const needsCardAgain = (merchant: string): Explanation => ({
  outcome: "failed",
  shopper: "Your card details could not be used. Enter them again.",
  merchant,
})

const ALL = {
  declined: like("declined"),
  card_expired: like("card_expired"),

  invalid_card_number: like("invalid_card_number", "Clover found the card number invalid."),
  invalid_card_code: {
    outcome: "failed",
    shopper: "The security code is not valid. Check it and try again.",
    merchant: "Clover found the card's security code invalid.",
  },
  card_type_not_accepted: like(
    "card_type_not_accepted",
    "The Clover account does not take this brand of card.",
  ),
  invalid_token: needsCardAgain(
    "Clover does not know the card's token. It may have expired, or the public and private tokens belong to different accounts.",
  ),
  token_used: needsCardAgain(
    "An earlier request used the card's token, so this one charged nothing. The earlier one may have.",
  ),
  invalid_amount: like("invalid_amount", "Clover refused the amount."),
  unknown_order: like(
    "unknown_order",
    "Clover has no such charge. Check that the account and the environment are the payment's.",
  ),
  no_authorization: like("no_authorization", "The authorization has expired."),
  already_captured: like(
    "already_captured",
    "The authorization has been captured already, and Clover allows one capture.",
  ),
  already_voided: like("already_voided", "The charge has been voided or refunded already."),
  amount_too_large: like("amount_too_large"),
  invalid_request: like("invalid_request", "Clover refused a field. Its own text says which."),
  refused: like("refused", "Clover refused the request. Its own text says why."),

  wrong_store: like(
    "wrong_store",
    "Clover refused the private token. It may be mistyped, replaced by a newer one, or made for the other environment.",
  ),
  rate_limited: like(
    "refused",
    "The account is at Clover's limit of requests, so this one was not processed. Try again.",
  ),
  unreachable: like(
    "unreachable",
    "No connection to Clover could be made. Check the network and the firewall.",
  ),
  untrusted_server: like(
    "untrusted_server",
    "The server could not prove that it is Clover, so nothing was sent. Check the clock and any proxy that inspects TLS.",
  ),
  handshake_failed: like(
    "handshake_failed",
    "The server would not agree on TLS 1.2 or later. Check the address and any proxy.",
  ),
  http_refused: like(
    "http_refused",
    "The server refused the request unread. Check the address and any proxy.",
  ),

  timeout: unknown("Clover did not answer in time."),
  connection_lost: unknown("The connection closed before Clover's answer was complete."),
  unreadable_reply: unknown("Clover's answer was empty, cut off or not understood."),
  http_error: unknown("Clover answered with an HTTP error."),
  gateway_error: unknown("Clover had an internal error."),
  unrecognized_error: unknown("Clover's error does not show whether the request went through."),
} satisfies Record<string, Explanation>

export type CloverReason = keyof typeof ALL

/** Why a call was not approved: its outcome, words for the shopper, and the cause and cure. */
export const CLOVER_REASONS: Readonly<Record<CloverReason, Explanation>> = Object.freeze(ALL)
