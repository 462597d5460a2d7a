import { CLOVER_REASONS } from "../../clover"
import type { CloverCharge, CloverClient, CloverReason, CloverResult } from "../../clover"
import { DAY_MS, MINUTE_MS } from "../../dates"
import { toCents } from "../../framework"
import type { Transaction } from "../../modules/first-data/models/transaction"
import { dollars, money } from "../../money"
import { holdDaysOf } from "../abilities"
import { AMOUNT_DIFFERS, CAPTURED_ELSEWHERE, LOOK_UP_MS } from "../backend"
import type { Backend, BackendReply, LookUpResult, PendingCall } from "../backend"
import { checkColumns, replyTo } from "../reply"

/** Clover wants an address with every call, and a merchant's own calls have no shopper's. */
const NO_SHOPPER_IP = "127.0.0.1"

/** Nobody knows how soon a new charge is in a list, so its absence counts only this much later. */
const LISTING_WAIT_MS = 10 * MINUTE_MS

const NOT_READ =
  "The payment could not be looked up at Clover, so nothing was sent. Try again in a few minutes, and test the connection if this goes on."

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

  capture(call: PendingCall, initial: Transaction): Promise<BackendReply> {
    const capture = { amount: dollars(call.row.amount_cents), ip: initial.ip ?? NO_SHOPPER_IP }
    return this.#followUp(call, initial, (chargeId, timeoutMs) =>
      this.#client.capture({ ...capture, chargeId }, { timeoutMs }),
    )
  }

  refund(call: PendingCall, initial: Transaction): Promise<BackendReply> {
    const amount = dollars(call.row.amount_cents)
    return this.#followUp(call, initial, (chargeId, timeoutMs) =>
      this.#client.refund({ chargeId, amount }, { timeoutMs }),
    )
  }

  void(call: PendingCall, initial: Transaction): Promise<BackendReply> {
    return this.#followUp(call, initial, (chargeId, timeoutMs) =>
      this.#client.void({ chargeId }, { timeoutMs }),
    )
  }

  async lookUp(initial: Transaction, timeoutMs: number): Promise<LookUpResult> {
    const { charge_id: chargeId, token, created_at, deadline } = initial
    const kind = initial.operation === "sale" ? "sale" : "authorization"
    const asked = { kind, amount: dollars(initial.amount_cents) } as const
    if (chargeId) {
      const read = await this.#client.readCharge({ ...asked, chargeId }, { timeoutMs })
      if (read.charge) return stateOf(read.charge, initial)
      return read.reason === "unknown_order" ? "gone" : "unanswered"
    }
    const search = { ...asked, token: token ?? "", from: created_at, to: deadline }
    const found = await this.#client.findCharge(search, { timeoutMs })
    if (found.status === "found") return stateOf(found.charge, initial)
    const isLate = Date.now() - deadline.getTime() > LISTING_WAIT_MS
    return found.status === "absent" && isLate ? "absent" : "unclear"
  }

  connectAhead(until: AbortSignal): void {
    this.#client.connectAhead(until)
  }

  #charge(method: "authorize" | "sale", { row, timeoutMs }: PendingCall): Promise<BackendReply> {
    const payment = {
      amount: dollars(row.amount_cents),
      token: row.token ?? "",
      ip: row.ip ?? NO_SHOPPER_IP,
      ecomind: row.origin === "eci" ? "ecom" : "moto",
      reference: row.gateway_order_id,
    } as const
    return replyTo(this.#client[method](payment, { timeoutMs }), (result) => ({
      ...chargeColumns(result),
      ...(result.outcome === "approved" && otherAmount(result, row)),
    }))
  }

  /**
   * A hold is read first, since someone may have captured it in Clover's dashboard. A void would
   * then refund it all, and the sandbox would capture it a second time.
   */
  async #followUp(
    { row, timeoutMs }: PendingCall,
    initial: Transaction,
    request: (chargeId: string, timeoutMs: number) => Promise<CloverResult>,
  ): Promise<BackendReply> {
    const endsAt = Date.now() + timeoutMs
    const isOfHold = initial.operation === "preauth" && row.operation !== "credit"
    if (isOfHold && initial.reason === CAPTURED_ELSEWHERE) return refusal("already_captured")
    // A capture needs the answer, and may have to wait for its turn in a burst.
    const isCapture = row.operation === "postauth"
    const readMs = Math.min(isCapture ? Infinity : LOOK_UP_MS, Math.ceil(timeoutMs / 2))
    const state = isOfHold || !initial.charge_id ? await this.lookUp(initial, readMs) : "unclear"
    const known = typeof state === "string" ? undefined : state
    if (isOfHold && known?.status === "captured") return refusal("already_captured")
    if (known?.status === "voided") return refusal("already_voided")
    if (state === "absent") return refusal("unknown_order")
    const chargeId = initial.charge_id ?? known?.reply.columns.charge_id
    if (!chargeId || (isCapture && state === "unanswered")) return refusal("unreachable", NOT_READ)

    const reply = await replyTo(request(chargeId, Math.max(1, endsAt - Date.now())), (result) => ({
      charge_id: chargeId,
      reference: result.refundId ?? result.reference,
      ...(result.outcome === "approved" && row.operation !== "void" && otherAmount(result, row)),
    }))
    if (!isCapture || !meansNoHold(reply, initial, state)) return reply
    const lost = refusal(state === "gone" ? "unknown_order" : "no_authorization")
    return { ...lost, columns: { ...reply.columns, ...lost.columns } }
  }
}

function refusal(reason: CloverReason, message = CLOVER_REASONS[reason].merchant): BackendReply {
  const { outcome, shopper } = CLOVER_REASONS[reason]
  return { columns: { outcome, reason, message }, shopperMessage: shopper }
}

/**
 * Clover may refuse a capture without naming the cause, and an expired hold still reads as
 * authorized. Taken for live, it would keep its order from being paid in any other way.
 */
function meansNoHold(
  { columns }: BackendReply,
  initial: Transaction,
  state: LookUpResult,
): boolean {
  const isVague = columns.reason === "refused" || columns.reason === "invalid_request"
  const isOld = Date.now() - initial.created_at.getTime() >= holdDaysOf(initial) * DAY_MS
  return isVague && (isOld || state === "gone")
}

/** What only Clover knows of a card, which the store never saw. */
function chargeColumns({
  chargeId,
  card,
  checks,
}: Pick<CloverResult, "chargeId" | "card" | "checks">): Partial<Transaction> {
  return {
    charge_id: chargeId,
    brand: card?.brand,
    last4: card?.last4,
    exp_month: card?.expMonth,
    exp_year: card?.expYear,
    ...checkColumns(checks),
  }
}

/** The ledger keeps the amount that really moved. */
function otherAmount(
  { amount, hasSurcharge }: Pick<CloverResult, "amount" | "hasSurcharge">,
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
  const { id: chargeId, authorized: amount } = charge
  // Whether it was voided, or captured and refunded in full, the money is the same.
  const status = charge.status === "unclear" && charge.refunded !== null ? "voided" : charge.status
  if (status === "unclear") return "unclear"
  const approval = {
    outcome: "approved",
    reason: null,
    message: null,
    reference: charge.reference,
    approval_code: charge.approvalCode,
    ...otherAmount({ ...charge, amount }, initial),
  } as const
  const { columns, shopperMessage } =
    status === "declined" ? refusal("declined") : { columns: approval, shopperMessage: null }
  return {
    status,
    captured: charge.captured === null ? null : toCents(charge.captured),
    refunded: charge.refunded === null ? null : toCents(charge.refunded),
    reply: { columns: { ...chargeColumns({ ...charge, chargeId }), ...columns }, shopperMessage },
  }
}
