import { z } from "zod"
import { dollars } from "../money"
import { countryCode, locate, regionCode, zipCode } from "../places"
import { billingEntity, fitPlace, ipAddress, parcel, shippingEntity } from "./addresses"
import { BankCheck, parseCheck } from "./bank-check"
import { Card, parseCard, type CardInput } from "./card"
import type { CallKind } from "./gateway-errors"
import {
  amount,
  description,
  field,
  GatewayInputError,
  identifier,
  matching,
  oneOf,
  optional,
  parseInput,
  positiveAmount,
} from "./input"
import type * as Requests from "./requests"
import { periodicEntity } from "./schedule"
import { fitText, withoutSeparators } from "./text"
import { breakdown, items, totalsEntities } from "./totals"
import type { XmlEntity, XmlTender } from "./xml"

export type OrderType =
  "SALE" | "PREAUTH" | "POSTAUTH" | "VOID" | "CREDIT" | "CALCSHIPPING" | "CALCTAX"

/** A valid request in the gateway's words, less the store and the mode. */
export interface XmlOrder extends XmlTender {
  type: OrderType
  orderId?: string
  /** What a reply is read against. */
  call: CallKind
}

const orderId = matching(
  /^[\w-]{1,100}$/,
  "must be 1 to 100 letters, digits, dashes or underscores",
)

const details = z.object({
  breakdown: optional(breakdown),
  billing: optional(billingEntity),
  shipping: optional(shippingEntity),
  items: optional(items),
  ip: ipAddress,
  origin: optional(oneOf(["eci", "moto", "telephone", "retail"])),
  terminalType: optional(oneOf(["standalone", "pos", "unattended", "unspecified"])),
  poNumber: optional(identifier(128)),
  invoiceNumber: optional(identifier(48)),
  taxExempt: optional(z.boolean()),
  recurring: optional(z.boolean()),
  comments: description(1024),
  referred: description(128),
})

const newOrder = details.extend({ orderId: optional(orderId), amount: positiveAmount })
const knownOrder = newOrder.extend({ orderId })
const cardPayment = newOrder.extend({ amount })
const forcedTicket = newOrder.extend({
  referenceNumber: field(
    "must be 1 to 125 letters and digits",
    (text) => /^(?:NEW)?([A-Za-z0-9]{1,125})$/.exec(withoutSeparators(text))?.[1],
  ),
})
const voiding = z.object({ orderId, tdate: optional(identifier(32)), amount: optional(amount) })
const checkVoiding = voiding.extend({ amount: positiveAmount })
const newBill = newOrder.extend({ schedule: periodicEntity })
const knownBill = newBill.extend({ orderId })

type OrderFields = Partial<z.output<typeof forcedTicket> & z.output<typeof voiding>>

const NO_TENDER: XmlTender = { entities: {}, secrets: [] }

function order(type: OrderType, call: CallKind, fields: OrderFields, tender = NO_TENDER): XmlOrder {
  const flag = (value: boolean | undefined, yes: string, no: string): string | undefined =>
    value === undefined ? undefined : value ? yes : no
  const entities = {
    transactiondetails: {
      oid: fields.orderId,
      transactionorigin: fields.origin?.toUpperCase(),
      terminaltype: fields.terminalType?.toUpperCase(),
      ip: fields.ip,
      ponumber: fields.poNumber,
      invoice_number: fields.invoiceNumber,
      taxexempt: flag(fields.taxExempt, "Y", "N"),
      recurring: flag(fields.recurring, "Yes", "No"),
      reference_number: fields.referenceNumber && `NEW${fields.referenceNumber}`,
      // Test modes give a date in words, which the gateway does not take back.
      tdate: fields.tdate?.match(/^\d+$/)?.[0],
    },
    ...totalsEntities(fields),
    ...tender.entities,
    billing: fields.billing,
    shipping: fields.shipping,
    notes: { comments: fields.comments, referred: fields.referred },
  }
  return { type, call, orderId: fields.orderId, entities, secrets: tender.secrets }
}

const cardTender = (card: CardInput | Card): XmlTender => Card.tender(parseCard(card))

export function cardOrder(type: "SALE" | "PREAUTH", request: Requests.CardPayment): XmlOrder {
  const { origin = "eci", ...fields } = parseInput(cardPayment, request)
  return order(type, "card_payment", { ...fields, origin }, cardTender(request.card))
}

export function postauthOrder(request: Requests.Postauth): XmlOrder {
  return order("POSTAUTH", "postauth", parseInput(knownOrder, request))
}

export function forcedTicketOrder(request: Requests.ForcedTicket): XmlOrder {
  return order(
    "POSTAUTH",
    "forced_ticket",
    parseInput(forcedTicket, request),
    cardTender(request.card),
  )
}

export function voidOrder(request: Requests.Void): XmlOrder {
  return order("VOID", "card_void", parseInput(voiding, request))
}

export function creditOrder(request: Requests.Credit): XmlOrder {
  const card = (request as Partial<Requests.CardPayment> | null)?.card
  if (card == null) return order("CREDIT", "credit", parseInput(knownOrder, request))
  return order("CREDIT", "card_credit", parseInput(newOrder, request), cardTender(card))
}

const CHECK_ADDRESS = [
  ["name", "the account holder's name"],
  ["address1", "a street address"],
  ["city", "a city"],
  ["state", "a US state"],
  ["zip", "a ZIP code"],
  ["phone", "a phone number"],
  ["email", "an email address"],
] as const

export function checkSaleOrder(request: Requests.CheckPayment): XmlOrder {
  const { origin = "eci", items: _forCardsOnly, ...fields } = parseInput(newOrder, request)
  const tender = BankCheck.tender(parseCheck(request.check))
  // As it was typed: a country given by its name has no code, and is missing from the fields.
  for (const name of ["billing", "shipping"] as const) {
    const country = parseInput(description(96), request[name]?.country)
    if (locate({ ...fields[name], country: fields[name]?.country ?? country }).kind === "foreign") {
      throw new GatewayInputError(`${name}.country`, `Paying by check needs a US ${name} address.`)
    }
  }
  for (const [name, what] of CHECK_ADDRESS) {
    if (!fields.billing?.[name]) {
      throw new GatewayInputError(`billing.${name}`, `Paying by check needs ${what}.`)
    }
  }
  // TeleCheck takes no other country in a shipping address, so a territory goes as a state.
  const shipping = fields.shipping?.country
    ? { ...fields.shipping, country: "US" }
    : fields.shipping
  return order("SALE", "check_payment", { ...fields, shipping, origin }, tender)
}

export function checkVoidOrder(request: Requests.CheckVoid): XmlOrder {
  const tender = { entities: { telecheck: { void: 1 } }, secrets: [] }
  return order("VOID", "check_void", parseInput(checkVoiding, request), tender)
}

export function periodicOrder(
  action: "SUBMIT" | "MODIFY" | "CANCEL",
  request: Requests.PeriodicBill | Requests.PeriodicChange,
): XmlOrder {
  const { schedule, ...fields } = parseInput(action === "SUBMIT" ? newBill : knownBill, request)
  if (action === "SUBMIT" && request.card == null) {
    throw new GatewayInputError("card", "card must be given for a new periodic bill.")
  }
  const { entities, secrets } = request.card == null ? NO_TENDER : cardTender(request.card)
  const periodic: XmlEntity = { action, ...schedule }
  const comments = fitText(fields.comments ?? "", 100)
  const call = action === "SUBMIT" ? "periodic_submit" : "periodic_change"
  return order(
    "SALE",
    call,
    { ...fields, comments },
    { entities: { ...entities, periodic }, secrets },
  )
}

/** Any two-letter code passes too, for the gateway to judge. */
const usState = field(
  "must be a US state",
  (text) => regionCode(text) ?? /^(?:US-?)?([A-Z]{2})$/.exec(text.toUpperCase())?.[1],
)

const shippingQuery = z.object({
  ...parcel,
  country: optional(field("must be a two-letter country code", countryCode)),
  state: description(96),
  zip: description(32),
})

export function shippingOrder(request: Requests.ShippingQuery): XmlOrder {
  const { country = "US", ...query } = parseInput(shippingQuery, request)
  // Leaving out a misspelt state would price the parcel for another zone.
  const typed = country === "US" ? parseInput(optional(usState), query.state, "state") : undefined
  const place = locate({ ...query, country })
  const { zip } = fitPlace({ ...query, country })
  // A shipping file lists territories as countries.
  const state = place.country === "US" ? (typed ?? place.state ?? undefined) : undefined
  const shipping = { ...query, zip, country: place.country ?? country, state }
  return { type: "CALCSHIPPING", call: "calculation", entities: { shipping }, secrets: [] }
}

const taxQuery = z.object({
  subtotal: amount.transform(dollars),
  state: usState,
  zip: field("must be a ZIP code", zipCode),
})

export function taxOrder(request: Requests.TaxQuery): XmlOrder {
  const { subtotal, state, zip } = parseInput(taxQuery, request)
  const entities = { payment: { subtotal }, shipping: { state, zip, total: subtotal } }
  return { type: "CALCTAX", call: "calculation", entities, secrets: [] }
}
