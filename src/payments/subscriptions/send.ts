import type { SubscriptionDetails } from "../../backends"
import { errors } from "../../errors"
import { pick } from "../../framework"
import { accountOf } from "../../modules/first-data/ledger"
import type { Terms } from "../../modules/first-data/models/subscription"
import { PERIODIC_OPERATIONS, type Transaction } from "../../modules/first-data/models/transaction"
import type { Cents } from "../../money"
import { send, type LedgerCall, type Sent } from "../calls"
import type { Services } from "../medusa"
import { cardColumns, isGuess, payerColumns, type Payer } from "../rules"
import { withMostPayments } from "./rules/periodic-bill"

export interface SubscriptionCall {
  operation: (typeof PERIODIC_OPERATIONS)[number]
  subscriptionId: string
  /** An earlier row, whose scope, store and card the new one takes over. */
  after: Transaction
  sequence: number
  amount: Cents
  terms: Terms
  /** Missing when there is no card to give. */
  details?: SubscriptionDetails
  payer?: Payer
  timeoutMs?: number
  strikeLimit?: number
}

export function subscriptionRow(call: SubscriptionCall): LedgerCall["row"] {
  const { after, subscriptionId, details, payer } = call
  return {
    ...accountOf(after),
    ...pick(after, ["scope", "cart_id", "order_id", "brand", "last4", "exp_month", "exp_year"]),
    ...pick(call, ["operation", "sequence", "terms"]),
    ...(details && cardColumns(details.card)),
    ...(payer && payerColumns(payer)),
    strike: call.strikeLimit !== undefined,
    amount_cents: call.amount,
    gateway_order_id: subscriptionId,
    schedule_id: subscriptionId,
    method: "card",
  }
}

export function sendSubscriptionCall(services: Services, call: SubscriptionCall): Promise<Sent> {
  const { details, timeoutMs, strikeLimit } = call
  // Every change extends an endless subscription's periodic bill.
  const terms = call.terms.is_endless ? withMostPayments(call.terms) : call.terms
  return send(services, {
    row: subscriptionRow({ ...call, terms }),
    request: (backend, pending) =>
      backend.subscribe?.(pending, details) ?? Promise.reject(errors.needsGlobalGateway()),
    interpret: (reply) => ({ strike: strikeLimit !== undefined && isGuess(reply) }),
    timeoutMs,
    strikeLimit,
  })
}
