import type {
  AuthorizePaymentInput,
  AuthorizePaymentOutput,
  CancelPaymentInput,
  CancelPaymentOutput,
  CapturePaymentInput,
  CapturePaymentOutput,
  DeletePaymentOutput,
  GetPaymentStatusInput,
  GetPaymentStatusOutput,
  InitiatePaymentInput,
  InitiatePaymentOutput,
  PaymentSessionStatus,
  RefundPaymentInput,
  RefundPaymentOutput,
  RetrievePaymentInput,
  RetrievePaymentOutput,
  UpdatePaymentInput,
  UpdatePaymentOutput,
  WebhookActionResult,
} from "@medusajs/framework/types"
import { AbstractPaymentProvider, MedusaError } from "@medusajs/framework/utils"
import type { Method } from "../modules/first-data/models/transaction"
import { readChargeOfSession } from "../payments/calls"
import { authorize } from "../payments/checkout"
import { cancelUnstored, cancel, capture, refund } from "../payments/follow-ups"
import type { Services } from "../payments/medusa"
import { requireDollars, statusOf, type ChargeStatus } from "../payments/rules"

const STATUSES: Record<ChargeStatus, PaymentSessionStatus> = {
  refused: "error",
  voided: "canceled",
  returned: "canceled",
  expiring: "canceled",
  in_flight: "pending",
  unknown: "pending",
  authorized: "authorized",
  captured: "captured",
}

function required(id: unknown): string {
  if (typeof id === "string" && id) return id
  throw new MedusaError(
    MedusaError.Types.INVALID_ARGUMENT,
    "First Data's providers must be called through Medusa's payment module.",
  )
}

/**
 * Adapts Medusa's payment interface to the money rules. Medusa's ids arrive as the idempotency key.
 * A session's `data` can be forged and is never read; a payment's is ours, and anyone with the
 * order's id can read it.
 */
export abstract class FirstDataPaymentProvider extends AbstractPaymentProvider {
  static override identifier = "first-data"
  protected abstract readonly method: Method
  private readonly services: Services

  constructor(cradle: Record<string, unknown>) {
    super(cradle)
    this.services = cradle as unknown as Services
  }

  /** Moves no money: Medusa calls it again when it rolls back a deletion. */
  async initiatePayment(input: InitiatePaymentInput): Promise<InitiatePaymentOutput> {
    requireDollars(input.currency_code)
    return { id: required(input.context?.idempotency_key), data: {} }
  }

  async updatePayment(input: UpdatePaymentInput): Promise<UpdatePaymentOutput> {
    requireDollars(input.currency_code)
    return { data: {} }
  }

  /** An approval whose session goes is reversed by the next attempt or the scheduled check. */
  async deletePayment(): Promise<DeletePaymentOutput> {
    return {}
  }

  async authorizePayment({ context }: AuthorizePaymentInput): Promise<AuthorizePaymentOutput> {
    const session_id = required(context?.idempotency_key)
    const approval = await authorize(this.services, this.method, session_id)
    if (!approval) return { status: "captured", data: { session_id } }
    const { operation, brand, last4, exp_month, exp_year } = approval
    return {
      status: operation === "preauth" ? "authorized" : "captured",
      data: { session_id, brand, last4, exp_month, exp_year },
    }
  }

  async capturePayment({ data, context }: CapturePaymentInput): Promise<CapturePaymentOutput> {
    await capture(this.services, required(data?.session_id), required(context?.idempotency_key))
    return { data }
  }

  async refundPayment({ data, context }: RefundPaymentInput): Promise<RefundPaymentOutput> {
    await refund(this.services, required(data?.session_id), required(context?.idempotency_key))
    return { data }
  }

  async cancelPayment({ data, context }: CancelPaymentInput): Promise<CancelPaymentOutput> {
    // Without a payment's id, `data` is what authorizePayment has just returned.
    if (context?.idempotency_key) await cancel(this.services, context.idempotency_key)
    else await cancelUnstored(this.services, required(data?.session_id))
    return { data }
  }

  async getPaymentStatus({ data }: GetPaymentStatusInput): Promise<GetPaymentStatusOutput> {
    const sessionId = data?.session_id
    const charge =
      typeof sessionId === "string" && (await readChargeOfSession(this.services, sessionId))
    return { status: charge ? STATUSES[statusOf(charge)] : "pending", data }
  }

  /** The gateway has no status query. */
  async retrievePayment({ data }: RetrievePaymentInput): Promise<RetrievePaymentOutput> {
    return { data }
  }

  /** Nor does it send webhooks. */
  async getWebhookActionAndData(): Promise<WebhookActionResult> {
    return { action: "not_supported" }
  }
}
