import { dollars, type BillingAddress, type Card, type Cents } from "../../gateway"
import type { Terms } from "../../modules/first-data/models/schedule"
import { PERIODIC_OPERATIONS, type Transaction } from "../../modules/first-data/models/transaction"
import type { Services } from "../medusa"
import { cardColumns, isGuess, payerColumns, safeBilling, type Payer } from "../rules"
import { send, type Call, type Sent } from "./send"

export interface PeriodicCall {
  operation: (typeof PERIODIC_OPERATIONS)[number]
  scheduleId: string
  /** An earlier row, whose scope, store and card the new one takes over. */
  after: Transaction
  sequence: number
  amount: Cents
  terms: Terms
  card?: Card
  billing?: BillingAddress
  payer?: Payer
  timeoutMs?: number
  strikeLimit?: number
}

export function periodicRow(call: PeriodicCall): Call["row"] {
  const { operation, scheduleId, sequence, amount, terms, card, payer } = call
  const { scope, cart_id, order_id, environment, store_number, mode } = call.after
  const { brand, last4, exp_month, exp_year } = call.after
  return {
    ...{ scope, cart_id, order_id, environment, store_number, mode },
    ...(card ? cardColumns(card) : { brand, last4, exp_month, exp_year }),
    ...(payer && payerColumns(payer)),
    strike: call.strikeLimit !== undefined,
    ...{ operation, sequence, terms },
    amount_cents: amount,
    gateway_order_id: scheduleId,
    schedule_id: scheduleId,
    method: "card",
  }
}

export function sendPeriodic(services: Services, call: PeriodicCall): Promise<Sent> {
  const { operation, terms, card, timeoutMs, strikeLimit } = call
  const { every, retries } = terms
  const schedule = {
    every,
    retries,
    installments: terms.payments ?? -1,
    startDate: terms.start_date,
  }
  // A refusal would use up the schedule's id, so there is no second try with another address.
  const billing = call.billing && safeBilling(call.billing)
  const bill = { orderId: call.scheduleId, amount: dollars(call.amount), schedule, card, billing }
  return send(services, {
    row: periodicRow(call),
    request(client, options) {
      if (operation === "periodic_cancel") return client.periodicCancel(bill, options)
      if (operation === "periodic_modify") return client.periodicModify(bill, options)
      return client.periodicSubmit({ ...bill, card: card as Card }, options)
    },
    interpret: (result) => ({ strike: strikeLimit !== undefined && isGuess(result) }),
    timeoutMs,
    strikeLimit,
  })
}
