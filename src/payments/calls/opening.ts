import { randomUUID } from "node:crypto"
import { toCents } from "../../framework"
import { dollars } from "../../gateway"
import type { CallOptions, Cents, GatewayClient, GatewayResult } from "../../gateway"
import type { Transaction } from "../../modules/first-data/models/transaction"
import { destinationOf, type CurrentSettings } from "../../modules/first-data/settings/store"
import { readOrderNumber, type Services } from "../medusa"
import {
  addressesOf,
  callsForFallback,
  cardColumns,
  fallbackFor,
  isGuess,
  level2Of,
  orderDetails,
  payerColumns,
  taxShare,
  verdictOn,
  VOID_RESERVE_MS,
} from "../rules"
import type { Payable, PaymentRequest, Purchase, Tender } from "../rules"
import { send, type Sent } from "./send"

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
  /** The gateway has refused the addresses as they were typed. */
  isFallback?: boolean
}

export type Opening = "preauth" | "sale" | "forced_ticket"
type Level2Columns = Pick<Transaction, "po_number" | "invoice_number" | "tax_cents" | "tax_exempt">

/** The Preauth, Sale or Forced Ticket that opens a charge. */
export async function sendOpening(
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
  { amount, purchase, request, tender, settings, isFallback }: NewCharge,
  row: Level2Columns & Pick<Transaction, "operation" | "gateway_order_id" | "amount_cents">,
  options: CallOptions,
): Promise<GatewayResult> {
  const typed = addressesOf(purchase)
  const addresses = isFallback ? fallbackFor(typed, tender.method) : typed
  const { items, ...details } = orderDetails(purchase, amount, settings, addresses)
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

/** Whether a refused opening earns one more try, with the fallback for its addresses. */
export function earnsFallback(reason: string | null, charge: NewCharge): boolean {
  return !charge.isFallback && callsForFallback(reason, charge.purchase, charge.tender.method)
}

/** The verdict is stored with the outcome, so that no crash can leave a rejected approval usable. */
function judge(result: GatewayResult, charge: NewCharge, operation: Opening): Partial<Transaction> {
  const { tender, request, settings, payable } = charge
  const isApproved = result.outcome === "approved"
  const isChecked = tender.method === "card" && operation !== "forced_ticket"
  const verdict = isApproved && isChecked ? verdictOn(result.checks, settings) : null
  const isReleased = verdict === "reject" || (verdict === "flag" && operation === "sale")
  const isFailedAttempt = isGuess(result) && !earnsFallback(result.reason, charge)
  return {
    verdict,
    strike: request.payer.type === "shopper" && (isFailedAttempt || verdict === "reject"),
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
