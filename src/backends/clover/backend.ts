import { CLOVER_REASONS, GatewayInputError } from "../../clover"
import type { CloverCharge, CloverClient, CloverReason, CloverResult } from "../../clover"
import { DAY_MS } from "../../dates"
import { pick, toCents } from "../../framework"
import type { Transaction } from "../../modules/first-data/models/transaction"
import { dollars, money } from "../../money"
import { ABILITIES } from "../abilities"
import { AMOUNT_DIFFERS } from "../backend"
import type { Backend, BackendReply, LookUpResult, PendingCall } from "../backend"

const LOOK_UP = { timeoutMs: 8000 }
/** Clover wants an address with every call, and a merchant's own calls have no shopper's. */
const NO_SHOPPER_IP = "127.0.0.1"

/** Turns the ledger's calls into Clover's charges, captures and refunds. */
export class CloverBackend implements Backend {
  readonly #client: CloverClient

  constructor(client: CloverClient) {
    this.#client = client
  }

  authorize(call: PendingCall): Promise<BackendReply> {
    return this.#charge("authorize", call)
  }

  sell(call: PendingCall): Promise<BackendReply> {
    return this.#charge("sale", call)
  }

  async capture(call: PendingCall, initial: Transaction): Promise<BackendReply> {
    const capture = { amount: dollars(call.row.amount_cents), ip: initial.ip ?? NO_SHOPPER_IP }
    const reply = await this.#followUp(call, initial, (chargeId) =>
      this.#client.capture({ ...capture, chargeId }, pick(call, ["timeoutMs"])),
    )
    if (!meansExpired(reply, initial)) return reply
    const expired = refusal("no_authorization")
    return { ...expired, columns: { ...reply.columns, ...expired.columns } }
  }

  refund(call: PendingCall, initial: Transaction): Promise<BackendReply> {
    const amount = dollars(call.row.amount_cents)
    return this.#followUp(call, initial, (chargeId) =>
      this.#client.refund({ chargeId, amount }, pick(call, ["timeoutMs"])),
    )
  }

  void(call: PendingCall, initial: Transaction): Promise<BackendReply> {
    return this.#followUp(call, initial, (chargeId) =>
      this.#client.void({ chargeId }, pick(call, ["timeoutMs"])),
    )
  }

  async lookUp(initial: Transaction): Promise<LookUpResult> {
    const { charge_id: chargeId, token, created_at, deadline } = initial
    const kind = initial.operation === "sale" ? "sale" : "authorization"
    const asked = { kind, amount: dollars(initial.amount_cents) } as const
    if (chargeId) {
      const { charge } = await this.#client.readCharge({ ...asked, chargeId }, LOOK_UP)
      return charge ? stateOf(charge, initial) : "unclear"
    }
    const search = { ...asked, token: token ?? "", from: created_at, to: deadline }
    const found = await this.#client.findCharge(search, LOOK_UP)
    return found.status === "found" ? stateOf(found.charge, initial) : found.status
  }

  connectAhead(until: AbortSignal): void {
    this.#client.connectAhead(until)
  }

  async #charge(
    method: "authorize" | "sale",
    { row, timeoutMs }: PendingCall,
  ): Promise<BackendReply> {
    const payment = {
      amount: dollars(row.amount_cents),
      token: row.token ?? "",
      ip: row.ip ?? NO_SHOPPER_IP,
      ecomind: row.origin === "eci" ? "ecom" : "moto",
      reference: row.gateway_order_id,
    } as const
    try {
      const result = await this.#client[method](payment, { timeoutMs })
      return withCharge(replyOf(result), result, row)
    } catch (error) {
      // Any other error leaves the row in flight, to become unknown.
      if (!(error instanceof GatewayInputError)) throw error
      const { message } = error
      return {
        columns: { outcome: "failed", reason: "invalid_input", message },
        shopperMessage: message,
      }
    }
  }

  /**
   * A hold is read first, since someone may have captured it in Clover's dashboard. A void would
   * then refund it all, and the sandbox would capture it a second time.
   */
  async #followUp(
    { row }: PendingCall,
    initial: Transaction,
    request: (chargeId: string) => Promise<CloverResult>,
  ): Promise<BackendReply> {
    const isOfHold = initial.operation === "preauth" && row.operation !== "credit"
    const state = isOfHold || !initial.charge_id ? await this.lookUp(initial) : "unclear"
    const known = typeof state === "string" ? undefined : state
    if (isOfHold && known?.status === "captured") return refusal("already_captured")
    if (known?.status === "voided") return refusal("already_voided")
    const chargeId = initial.charge_id ?? known?.reply.columns.charge_id
    if (!chargeId) return refusal(state === "absent" ? "unknown_order" : "unreachable")

    const result = await request(chargeId)
    const reply = replyOf(result)
    const hasOwnAmount = result.outcome === "approved" && row.operation !== "void"
    const amount = hasOwnAmount ? otherAmount(result, row) : {}
    return { ...reply, columns: { ...reply.columns, charge_id: chargeId, ...amount } }
  }
}

function replyOf(result: CloverResult): BackendReply {
  const columns = {
    outcome: result.outcome,
    reason: result.reason,
    message: result.merchantMessage,
    gateway_code: result.gatewayCode,
    gateway_text: result.gatewayText,
    reference: result.refundId ?? result.reference,
    approval_code: result.approvalCode,
  }
  return { columns, shopperMessage: result.shopperMessage }
}

function refusal(reason: CloverReason): BackendReply {
  const { outcome, merchant, shopper } = CLOVER_REASONS[reason]
  return { columns: { outcome, reason, message: merchant }, shopperMessage: shopper }
}

/**
 * Clover may refuse a late capture without naming the cause, and an expired hold still reads as
 * authorized. Taken for live, it would keep its order from being paid in any other way.
 */
function meansExpired({ columns }: BackendReply, { brand, created_at }: Transaction): boolean {
  const { holdDays } = ABILITIES.clover
  const days = holdDays[brand ?? "other"] ?? holdDays.other
  const isVague = columns.reason === "refused" || columns.reason === "invalid_request"
  return isVague && Date.now() - created_at.getTime() >= days * DAY_MS
}

type ChargeFacts = Pick<CloverResult, "chargeId" | "card" | "checks" | "amount" | "hasSurcharge">

/** Adds what only Clover knows of a card, which the store never saw. */
function withCharge(reply: BackendReply, facts: ChargeFacts, row: Transaction): BackendReply {
  const { chargeId, card, checks } = facts
  const columns = {
    ...reply.columns,
    charge_id: chargeId,
    brand: card?.brand,
    last4: card?.last4,
    exp_month: card?.expMonth,
    exp_year: card?.expYear,
    street_check: checks.street,
    zip_check: checks.zip,
    card_code_check: checks.cardCode,
    ...(reply.columns.outcome === "approved" && otherAmount(facts, row)),
  }
  return { ...reply, columns }
}

/** The ledger keeps the amount that really moved. */
function otherAmount(
  { amount, hasSurcharge }: Pick<ChargeFacts, "amount" | "hasSurcharge">,
  row: Transaction,
): Pick<Partial<Transaction>, "amount_cents" | "reason" | "message"> {
  const amount_cents = amount === null ? row.amount_cents : toCents(amount)
  if (amount_cents === row.amount_cents && !hasSurcharge) return {}
  const cure = hasSurcharge
    ? " It added a card surcharge: turn that off in Clover's dashboard."
    : ""
  const message = `Clover was asked for ${money(row.amount_cents)} and approved ${money(amount_cents)}.${cure}`
  return { amount_cents, reason: AMOUNT_DIFFERS, message }
}

function stateOf(charge: CloverCharge, initial: Transaction): LookUpResult {
  const { status, reference, approvalCode: approval_code } = charge
  if (status === "unclear") return "unclear"
  const approval = {
    outcome: "approved",
    reason: null,
    message: null,
    reference,
    approval_code,
  } as const
  const reply =
    status === "declined" ? refusal("declined") : { columns: approval, shopperMessage: null }
  return {
    status,
    captured: charge.captured === null ? null : toCents(charge.captured),
    refunded: charge.refunded === null ? null : toCents(charge.refunded),
    reply: withCharge(
      reply,
      { ...charge, chargeId: charge.id, amount: charge.authorized },
      initial,
    ),
  }
}
