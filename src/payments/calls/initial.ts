import { randomUUID } from "node:crypto"
import { destinationFor, type BackendReply, type PaymentDetails } from "../../backends"
import { toCents } from "../../framework"
import type { Transaction } from "../../modules/first-data/models/transaction"
import type { CurrentSettings } from "../../modules/first-data/settings/store"
import { taxShare, type Cents } from "../../money"
import { readOrderNumber, type Services } from "../medusa"
import { cardColumns, isGuess, payerColumns, verdictColumns, VOID_RESERVE_MS } from "../rules"
import type { Payable, PaymentRequest } from "../rules"
import { send, type Sent } from "./send"

export interface NewCharge extends PaymentDetails {
  /** A verification has no session, and no payment collection. */
  sessionId: string | null
  amount: Cents
  payable: Omit<Payable, "collectionId"> & { collectionId: string | null }
  request: PaymentRequest
  consentText: string | null
  settings: CurrentSettings
  sequence: number
  finishBy: number
}

export type InitialOperation = "preauth" | "sale" | "forced_ticket" | "verification"
/** The Preauth, Sale or Forced Ticket that opens a charge, or the Sale of $0.00 that verifies a card. */
export async function sendInitial(
  services: Services,
  charge: NewCharge,
  operation: InitialOperation,
): Promise<Sent> {
  const { amount, payable, request, tender, settings } = charge
  const { payer } = request
  const isCompletion = request.payableId === payable.cartId
  const row = {
    ...destinationFor(tender, settings),
    ...(await level2Columns(services, charge)),
    ...(tender.card && cardColumns(tender.card)),
    ...(tender.method === "check" && { last4: tender.check.last4 }),
    token: tender.token,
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
    request: (backend, call) =>
      operation === "preauth" ? backend.authorize(call, charge) : backend.sell(call, charge),
    interpret: (reply, pending) => judge(reply, pending, charge),
    timeoutMs: charge.finishBy - Date.now() - VOID_RESERVE_MS,
    strikeLimit: settings.failed_attempts_per_ip,
  })
}

/** The verdict is stored with the outcome, so that no crash can leave a rejected approval usable. */
function judge(
  reply: BackendReply,
  row: Transaction,
  { request, settings, payable }: NewCharge,
): Partial<Transaction> {
  const judged = verdictColumns({ ...row, ...reply.columns }, settings)
  const isUsable = reply.columns.outcome === "approved" && !judged.released_at
  const isRejected = judged.reason !== undefined
  const isFailedAttempt = isRejected || (isGuess(reply) && !reply.wantsFallback)
  return {
    ...judged,
    strike: request.payer.type === "shopper" && isFailedAttempt,
    ...(isUsable && { order_id: payable.orderId }),
  }
}

async function level2Columns(services: Services, charge: NewCharge): Promise<Partial<Transaction>> {
  const { amount, payable, purchase, request } = charge
  if (!request.poNumber && !request.invoiceNumber) return {}
  const orderNumber = await readOrderNumber(services, payable.orderId)
  const tax = taxShare(toCents(purchase.tax_total), amount, toCents(purchase.total))
  return {
    po_number: request.poNumber ?? null,
    invoice_number: request.invoiceNumber ?? orderNumber?.toString() ?? null,
    tax_cents: tax,
    tax_exempt: request.taxExempt ?? tax === 0,
  }
}
