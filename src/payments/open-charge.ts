import { randomUUID } from "node:crypto"
import { cents, dollars, REASONS } from "../gateway"
import type { CallOptions, Cents, GatewayClient, GatewayResult } from "../gateway"
import type { Transaction } from "../modules/first-data/models/transaction"
import { destinationOf, type CurrentSettings } from "../modules/first-data/settings/store"
import { toCents } from "./amounts"
import { review } from "./attention/review"
import { invalid, notPaid } from "./errors"
import { undo } from "./give-back"
import { readOrderNumber } from "./medusa/order"
import type { Payable, Purchase } from "./medusa/purchase"
import type { PaymentRequest, Tender } from "./payment-request"
import { standingOf } from "./rules/charge"
import { cardColumns, isGuess, payerColumns, verdictOn } from "./rules/fraud"
import { level2Of, orderDetails, taxShare } from "./rules/order-details"
import { send, type Sent } from "./send"
import type { Services } from "./services"

export const UNCONFIRMED =
  "We could not confirm whether your payment went through, so please do not pay again yet. The store has been told and will check it."
const TRY_AGAIN =
  "We could not confirm your payment, and you will not be charged for it. Please try again."

/** Kept back from a call, so that there is time to void it. */
export const VOID_RESERVE_MS = 20_000

export interface NewCharge {
  sessionId: string
  amount: Cents
  payable: Payable
  purchase: Purchase
  request: PaymentRequest
  tender: Tender
  consentText: string | null
  settings: CurrentSettings
  sequence: number
  finishBy: number
}

type Opening = "preauth" | "sale" | "forced_ticket"
type Level2Columns = Pick<Transaction, "po_number" | "invoice_number" | "tax_cents" | "tax_exempt">

/** Spends the tender. Returns an approval that an order may use, or throws the shopper's message. */
export async function openCharge(services: Services, charge: NewCharge): Promise<Transaction> {
  const operation = operationFor(charge)
  let sent = await sendOpening(services, charge, operation)

  if (operation === "sale" && sent.row.verdict === "flag") {
    sent = await holdInstead(services, charge, sent.row)
  }
  const { row, shopperMessage } = sent
  if (row.outcome === "approved" && !row.released_at) {
    if (row.verdict === "flag") await review(services, row.gateway_order_id)
    return row
  }
  if (row.outcome === "approved" || row.outcome === "unknown") {
    const undone = await undo(services, row, charge.finishBy)
    await review(services, row.gateway_order_id)
    // A rejection reads like any decline: it must not tell a thief which detail was wrong.
    if (row.verdict === "reject") throw notPaid(REASONS.declined.shopper, "declined")
    const isHarmless = row.operation === "preauth" || (undone && standingOf(undone) === "voided")
    throw notPaid(isHarmless ? TRY_AGAIN : UNCONFIRMED, "unknown_outcome")
  }
  if (row.reason === "invalid_input") throw invalid(shopperMessage ?? "", row.reason)
  if (charge.request.payer.type === "admin") {
    const notice = row.reason === "check_declined" ? ` ${shopperMessage}` : ""
    throw notPaid(`${row.message}${notice}`, row.reason ?? row.outcome)
  }
  // The exact reason is the merchant's.
  throw notPaid(shopperMessage ?? "", row.outcome)
}

function operationFor({ tender, settings }: NewCharge): Opening {
  if (tender.method === "check") return "sale"
  if (tender.phoneApproval) return "forced_ticket"
  return settings.capture === "automatic" ? "sale" : "preauth"
}

/**
 * A Sale takes the money before its checks are known, and a flagged payment must wait for the
 * merchant. So it is voided and held instead, while the card is still in hand.
 */
async function holdInstead(
  services: Services,
  charge: NewCharge,
  sale: Transaction,
): Promise<Sent> {
  const undone = await undo(services, sale, charge.finishBy)
  if (!undone || standingOf(undone) !== "voided") {
    await review(services, sale.gateway_order_id)
    throw notPaid(UNCONFIRMED, "unknown_outcome")
  }
  const again = { ...charge, sequence: undone.next }
  const hold = await sendOpening(services, again, "preauth")
  if (hold.row.reason !== "duplicate") return hold
  // The lockout remembers the voided Sale's amount. The capture releases the extra cent.
  const oneCentMore = { ...again, sequence: again.sequence + 1, amount: cents(charge.amount + 1) }
  return sendOpening(services, oneCentMore, "preauth")
}

async function sendOpening(
  services: Services,
  charge: NewCharge,
  operation: Opening,
): Promise<Sent> {
  const { amount, payable, request, tender, settings } = charge
  const { payer } = request
  const isCompletion = request.payableId === payable.cartId
  const row = {
    ...destinationOf(settings),
    ...(await level2Columns(services, charge)),
    ...(tender.method === "card" ? cardColumns(tender.card) : { last4: tender.check.last4 }),
    ...payerColumns(payer),
    strike: payer.type === "shopper",
    scope: payable.scope,
    sequence: charge.sequence,
    operation,
    amount_cents: amount,
    // Even a decline uses up an order id.
    gateway_order_id: randomUUID(),
    cart_id: payable.cartId,
    order_id: isCompletion ? null : payable.orderId,
    payment_collection_id: payable.collectionId,
    payment_session_id: charge.sessionId,
    method: tender.method,
    origin: request.origin,
    consent_text: charge.consentText,
  }
  return send(services, {
    row,
    request: (client, options) => requestFor(client, charge, row, options),
    interpret: (result) => judge(result, charge, operation),
    timeoutMs: charge.finishBy - Date.now() - VOID_RESERVE_MS,
    strikeLimit: settings.failed_attempts_per_ip,
  })
}

function requestFor(
  client: GatewayClient,
  { amount, purchase, request, tender, settings }: NewCharge,
  row: Level2Columns & Pick<Transaction, "operation" | "gateway_order_id" | "amount_cents">,
  options: CallOptions,
): Promise<GatewayResult> {
  const { items, ...details } = orderDetails(purchase, amount, settings)
  const order = {
    ...level2Of(row, amount),
    ...details,
    orderId: row.gateway_order_id,
    amount: dollars(amount),
    ip: request.payer.type === "shopper" ? request.payer.ip : undefined,
    origin: request.origin,
    terminalType: request.terminalType,
  }
  if (tender.method === "check") {
    // TeleCheck requires the email address, whether or not the merchant wants receipts sent.
    const billing = { ...order.billing, email: purchase.email }
    return client.checkSale({ ...order, billing, check: tender.check }, options)
  }
  const payment = { ...order, items, card: tender.card }
  if (tender.phoneApproval) {
    return client.forcedTicket({ ...payment, referenceNumber: tender.phoneApproval }, options)
  }
  return row.operation === "sale" ? client.sale(payment, options) : client.preauth(payment, options)
}

/** The verdict is stored with the outcome, so that no crash can leave a rejected approval usable. */
function judge(result: GatewayResult, charge: NewCharge, operation: Opening): Partial<Transaction> {
  const { tender, request, settings, payable } = charge
  const isApproved = result.outcome === "approved"
  const isChecked = tender.method === "card" && operation !== "forced_ticket"
  const verdict = isApproved && isChecked ? verdictOn(result.checks, settings) : null
  const isReleased = verdict === "reject" || (verdict === "flag" && operation === "sale")
  return {
    verdict,
    strike: request.payer.type === "shopper" && (isGuess(result) || verdict === "reject"),
    ...(isChecked && {
      street_check: result.checks.street,
      zip_check: result.checks.zip,
      card_code_check: result.checks.cardCode,
    }),
    ...(isReleased ? { released_at: new Date() } : isApproved && { order_id: payable.orderId }),
    ...(verdict === "reject" && {
      reason: "rejected_by_rules",
      message: "The bank approved it, but your fraud rules reject its address or card code result.",
    }),
    ...(result.submitted && {
      reason: "submitted",
      message: "Submitted to the bank, and not yet cleared. A check can still be returned.",
    }),
  }
}

async function level2Columns(services: Services, charge: NewCharge): Promise<Level2Columns> {
  const { amount, payable, purchase, request } = charge
  if (!request.poNumber && !request.invoiceNumber) {
    return { po_number: null, invoice_number: null, tax_cents: null, tax_exempt: null }
  }
  const orderNumber = await readOrderNumber(services, payable.orderId)
  const tax = taxShare(toCents(purchase.tax_total), amount, toCents(purchase.total))
  return {
    po_number: request.poNumber ?? null,
    invoice_number: request.invoiceNumber ?? orderNumber?.toString() ?? null,
    tax_cents: tax,
    tax_exempt: request.taxExempt ?? tax === 0,
  }
}
