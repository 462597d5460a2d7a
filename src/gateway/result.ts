import { cents, dollars } from "../money"
import { checkLetters, decodeChecks, type Checks } from "./checks"
import { gatewayCode, reasonFor, TELECHECK_NOTICE } from "./gateway-errors"
import type { XmlOrder } from "./orders"
import { REASONS, type Outcome, type Reason } from "./reasons"
import { parseReply, type ReplyTags } from "./reply"
import type { Delivery } from "./transport"

interface ResultFields {
  /** False only when no byte of the request can have left. */
  sent: boolean
  /** Accepted for later processing, as checks and periodic bills are. */
  submitted: boolean
  checks: Checks
  /** The four letters behind `checks`, padded with spaces. */
  checkLetters: string | null
  /** As the gateway names the order, or else as the request did. */
  orderId: string | null
  reference: string | null
  approvalCode: string | null
  /** Tells one transaction of an order from another. A Void takes it. */
  tdate: string | null
  authResponse: string | null
  /** The digits of "SGS-005003". */
  gatewayCode: string | null
  /** The gateway's own words, for the merchant only. */
  gatewayText: string | null
}

export interface ApprovedResult extends ResultFields {
  outcome: "approved"
  reason: null
  shopperMessage: null
  merchantMessage: null
}

export interface UnapprovedResult extends ResultFields {
  outcome: Exclude<Outcome, "approved">
  reason: Reason
  shopperMessage: string
  merchantMessage: string
}

export type GatewayResult = ApprovedResult | UnapprovedResult
export type ShippingResult =
  (ApprovedResult & { shipping: string }) | (UnapprovedResult & { shipping: null })
export type TaxResult = (ApprovedResult & { tax: string }) | (UnapprovedResult & { tax: null })

/** A result and, for an approved calculation, its answer in dollars. */
export interface ReadReply {
  result: GatewayResult
  quote: string | null
}

const MAX_TEXT_LENGTH = 1000
const MAX_NOTICE_LENGTH = 4000
const MAX_ID_LENGTH = 128
/** A shorter secret turns up in references and phone numbers by chance. */
const DISTINCTIVE_LENGTH = 7

/** Statuses with which a web server refuses a request unread. */
const HTTP_REFUSALS = [301, 307, 308, 400, 401, 403, 404, 405, 407, 411, 413, 414, 415, 429, 431]

export function interpret(order: XmlOrder, delivery: Delivery): ReadReply {
  const facts = { ...NO_FACTS, checks: decodeChecks(null), orderId: order.orderId ?? null }
  const without = (reason: Reason, more?: Partial<ResultFields>): ReadReply => ({
    result: unapproved(reason, { ...facts, ...more }),
    quote: null,
  })

  if ("fault" in delivery) return without(delivery.fault, { sent: delivery.sent })
  const { status, body } = delivery
  if (status < 200 || status > 299) {
    const unread = HTTP_REFUSALS.includes(status) && !body.includes("<r_")
    return without(unread ? "http_refused" : "http_error", { gatewayText: `HTTP ${status}` })
  }
  const reply = parseReply(body)
  return reply ? interpretReply(order, reply) : without("unreadable_reply")
}

function interpretReply(order: XmlOrder, reply: ReplyTags): ReadReply {
  const verdict = reply.approved.trim().toUpperCase()
  const quote = quoteOf(order, reply)
  const reason =
    quote === null ? judge(order, verdict, oneLine(reply.error), oneLine(reply.message)) : null
  const submitted = reason === null && verdict === "SUBMITTED" && order.call !== "card_payment"
  const facts = { ...factsOf(order, reply), submitted }
  if (reason === null) {
    return {
      result: {
        outcome: "approved",
        reason,
        shopperMessage: null,
        merchantMessage: null,
        ...facts,
      },
      quote,
    }
  }
  const result = unapproved(reason, facts)
  if (reason === "check_declined") result.shopperMessage = noticeOf(order, reply)
  return { result, quote }
}

/** Null is approval. Whatever is missing, contradictory or new to us ends as unreadable. */
function judge(order: XmlOrder, verdict: string, error: string, message: string): Reason | null {
  if (verdict === "APPROVED" || verdict === "SUBMITTED") {
    const confirmsVoid = order.type === "VOID" && /void confirmation/i.test(error)
    const contradicted = (error !== "" && !confirmsVoid) || /^(DECLINED|FRAUD)\b/i.test(message)
    // SUBMITTED alone does not say that a card is good for the amount.
    const lacksBank =
      order.call === "card_payment" && verdict === "SUBMITTED" && !/^APPROVED$/i.test(message)
    const notWhatWasAsked = order.call === "calculation" || lacksBank
    return contradicted || notWhatWasAsked ? "unreadable_reply" : null
  }
  const refuses =
    ["DECLINED", "FRAUD", "DUPLICATE"].includes(verdict) || (verdict === "" && error !== "")
  if (!refuses || /^(APPROVED|ACCEPTED)$/i.test(message)) return "unreadable_reply"
  return reasonFor(order.call, verdict, error, message)
}

/** A calculation has succeeded when its answer is there, whatever `r_approved` says. */
function quoteOf({ type }: XmlOrder, reply: ReplyTags): string | null {
  const text = type === "CALCTAX" ? reply.tax : type === "CALCSHIPPING" ? reply.shipping : ""
  const match = /^(?=\.?\d)(\d{0,12})(?:\.(\d*))?$/.exec(text.trim())
  if (!match || reply.error.trim() !== "") return null
  const [, whole, fraction = ""] = match
  const roundsUp = fraction.charAt(2) >= "5"
  return dollars(cents(Number(whole + fraction.padEnd(2, "0").slice(0, 2)) + (roundsUp ? 1 : 0)))
}

const NO_FACTS = {
  sent: true,
  submitted: false,
  checkLetters: null,
  reference: null,
  approvalCode: null,
  tdate: null,
  authResponse: null,
  gatewayCode: null,
  gatewayText: null,
}

function factsOf(order: XmlOrder, reply: ReplyTags): Omit<ResultFields, "submitted"> {
  const id = (text: string): string | null => {
    const value = oneLine(text)
    const usable =
      value.length <= MAX_ID_LENGTH && scrub(value, order, DISTINCTIVE_LENGTH) === value
    return (usable && value) || null
  }
  const letters = checkLetters(reply)
  const texts = new Set([oneLine(reply.error), oneLine(reply.message)].filter(Boolean))
  return {
    sent: true,
    checks: decodeChecks(letters),
    checkLetters: letters,
    orderId: id(reply.ordernum) ?? order.orderId ?? null,
    reference: id(reply.ref),
    approvalCode: id(id(reply.code)?.match(/^[A-Za-z0-9]{1,6}/)?.[0] ?? ""),
    tdate: id(reply.tdate),
    authResponse: id(reply.authresponse),
    gatewayCode: gatewayCode(reply.error),
    gatewayText: scrub([...texts].join(" / "), order).slice(0, MAX_TEXT_LENGTH) || null,
  }
}

/** TeleCheck's notice as it came: the merchant is bound by law to show it. */
function noticeOf(order: XmlOrder, reply: ReplyTags): string {
  const text = TELECHECK_NOTICE.test(reply.error) ? reply.error : reply.message
  const notice = text.slice(text.search(TELECHECK_NOTICE)).trim()
  return scrub(notice, order, DISTINCTIVE_LENGTH).slice(0, MAX_NOTICE_LENGTH)
}

function unapproved(reason: Reason, facts: ResultFields): UnapprovedResult {
  const { outcome, shopper, merchant } = REASONS[reason]
  return { outcome, reason, shopperMessage: shopper, merchantMessage: merchant, ...facts }
}

function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}]+/gu, " ").trim()
}

/** Removes the request's own secrets, also where the gateway has spaced them out. */
function scrub(text: string, { secrets }: XmlOrder, minLength = 1): string {
  return secrets
    .filter((secret): secret is string => secret !== undefined && secret.length >= minLength)
    .sort((a, b) => b.length - a.length)
    .reduce((rest, secret) => {
      const spaced = [...secret.replaceAll(" ", "")]
        .map((character) => character.replace(/\W/, "\\$&"))
        .join("[ .-]?")
      const pattern = secret.length < DISTINCTIVE_LENGTH ? `(?<!\\d)${spaced}(?!\\d)` : spaced
      return rest.replace(new RegExp(pattern, "gi"), "[removed]")
    }, text)
}
