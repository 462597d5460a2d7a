import type { Card, GatewayClient, GatewayResult } from "../../gateway"
import type { Terms } from "../../modules/first-data/models/subscription"
import type { Origin, Transaction } from "../../modules/first-data/models/transaction"
import { dollars } from "../../money"
import type {
  Backend,
  BackendReply,
  PaymentDetails,
  PendingCall,
  SubscriptionDetails,
} from "../backend"
import { checkColumns, replyTo } from "../reply"
import { addressesOf, callsForFallback, fallbackFor, safeBilling } from "./addresses"
import { billingDetails, level2Of, orderDetails } from "./order-details"

/** Turns the ledger's calls into LinkPoint's: Preauth, Sale, Postauth, Credit, Void and periodic bills. */
export class GlobalGatewayBackend implements Backend {
  readonly #client: GatewayClient

  constructor(client: GatewayClient) {
    this.#client = client
  }

  authorize(call: PendingCall, payment: PaymentDetails): Promise<BackendReply> {
    return this.#charge("preauth", call, payment)
  }

  sell(call: PendingCall, payment: PaymentDetails): Promise<BackendReply> {
    return this.#charge("sale", call, payment)
  }

  capture({ row, timeoutMs }: PendingCall, initial: Transaction): Promise<BackendReply> {
    const capture = { ...orderOf(row), ...level2Of(initial, row.amount_cents) }
    return replyOf(this.#client.postauth(capture, { timeoutMs }))
  }

  refund({ row, timeoutMs }: PendingCall): Promise<BackendReply> {
    // The gateway files all of a periodic bill's payments under the bill's order id.
    const credit = { ...orderOf(row), orderId: row.schedule_id ?? row.gateway_order_id }
    return replyOf(this.#client.credit(credit, { timeoutMs }))
  }

  void({ row, timeoutMs }: PendingCall, { tdate }: Transaction): Promise<BackendReply> {
    const method = row.method === "check" ? "checkVoid" : "void"
    return replyOf(this.#client[method]({ ...orderOf(row), tdate }, { timeoutMs }))
  }

  subscribe({ row, timeoutMs }: PendingCall, details?: SubscriptionDetails): Promise<BackendReply> {
    const { every, retries, payments, start_date } = row.terms as Terms
    const { card, billing } = details ?? {}
    const bill = {
      ...orderOf(row),
      schedule: { every, retries, installments: payments ?? -1, startDate: start_date },
      card: card as Card,
      // A refusal would use up the bill's order id, so there is no second try with another address.
      billing: billing && safeBilling(billingDetails(billing.buyer, billing.settings)),
    }
    const [client, options] = [this.#client, { timeoutMs }]
    if (row.operation === "periodic_cancel") return replyOf(client.periodicCancel(bill, options))
    if (row.operation === "periodic_modify") return replyOf(client.periodicModify(bill, options))
    return replyOf(client.periodicSubmit(bill, options))
  }

  connectAhead(until: AbortSignal): void {
    this.#client.connectAhead(until)
  }

  async #charge(
    type: "preauth" | "sale",
    call: PendingCall,
    payment: PaymentDetails,
  ): Promise<BackendReply> {
    const { tender, purchase, isFallback } = payment
    const isChecked = tender.method === "card" && !tender.phoneApproval
    const reply = await replyOf(this.#request(type, call, payment), ({ checks, submitted }) => ({
      ...(isChecked && checkColumns(checks)),
      ...(submitted && {
        reason: "submitted",
        message: "Submitted to the bank, and not yet cleared. A check can still be returned.",
      }),
    }))
    const wantsFallback =
      !isFallback && callsForFallback(reply.columns.reason, purchase, tender.method)
    return { ...reply, wantsFallback }
  }

  #request(
    type: "preauth" | "sale",
    { row, timeoutMs }: PendingCall,
    { tender, purchase, settings, terminalType, isFallback }: PaymentDetails,
  ): Promise<GatewayResult> {
    const typed = addressesOf(purchase)
    const addresses = isFallback ? fallbackFor(typed, tender.method) : typed
    const { items, ...details } = orderDetails(purchase, row.amount_cents, settings, addresses)
    const order = {
      ...level2Of(row, row.amount_cents),
      ...details,
      ...orderOf(row),
      ip: row.ip,
      origin: row.origin as Origin,
      terminalType,
    }
    if (tender.method === "check") {
      // TeleCheck requires the email address, whether or not the merchant wants receipts sent.
      const billing = { ...order.billing, email: purchase.email }
      return this.#client.checkSale({ ...order, billing, check: tender.check }, { timeoutMs })
    }
    const { card, phoneApproval: referenceNumber } = tender
    if (!card) throw new TypeError("The Global Gateway takes no tokens.")
    return referenceNumber
      ? this.#client.forcedTicket({ ...order, items, card, referenceNumber }, { timeoutMs })
      : this.#client[type]({ ...order, items, card }, { timeoutMs })
  }
}

function orderOf(row: Transaction): { orderId: string; amount: string } {
  return { orderId: row.gateway_order_id, amount: dollars(row.amount_cents) }
}

function replyOf(
  request: Promise<GatewayResult>,
  moreColumns?: (result: GatewayResult) => Partial<Transaction>,
): Promise<BackendReply> {
  return replyTo(request, (result) => ({
    tdate: result.tdate,
    auth_response: result.authResponse,
    ...moreColumns?.(result),
  }))
}
