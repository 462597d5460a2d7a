import { randomBytes, randomInt } from "node:crypto"
import { GatewayClient, type GatewayResult } from "../gateway"
import { inWords, NOT_SET_UP, type Question } from "./findings"
import type { ExaminationPlan } from "./flags"

export interface ExaminedOperation {
  name: string
  status: "ok" | "failed" | "not set up" | "skipped"
  detail: string
}

export interface ExaminedOrder {
  orderId: string
  /** In dollars. */
  amount: number
}

const TRIES_PAST_LOCKOUT = 5

/** One run against one account: its client, and what it has found so far. */
export class Examination {
  readonly client: GatewayClient
  /** In test mode the gateway books nothing, so its answers settle no question about orders. */
  readonly isLive: boolean
  readonly operations: ExaminedOperation[] = []
  readonly findings: Partial<Record<Question, string>> = {}
  readonly orderPrefix = `doctor-${randomBytes(5).toString("hex")}`
  #orders = 0

  constructor(
    readonly plan: ExaminationPlan,
    private readonly onOperation?: (operation: ExaminedOperation) => void,
  ) {
    this.client = new GatewayClient(plan.connection)
    this.isLive = this.client.mode === "live"
  }

  newOrderId(): string {
    return `${this.orderPrefix}-${++this.#orders}`
  }

  /** Sends a new order. Only the duplicate lockout, which books nothing, earns another try. */
  async open(
    send: (order: ExaminedOrder) => Promise<GatewayResult>,
  ): Promise<[GatewayResult, ExaminedOrder]> {
    for (let tries = 1; ; tries++) {
      const order = { orderId: this.newOrderId(), amount: randomInt(5, 200) }
      const result = await send(order)
      if (result.reason !== "duplicate" || tries === TRIES_PAST_LOCKOUT) return [result, order]
    }
  }

  /** Records an operation that ought to be approved, and says whether it was. */
  check(name: string, result: GatewayResult, detail = ""): boolean {
    if (result.outcome === "approved") {
      this.record({ name, status: "ok", detail })
      return true
    }
    const order = result.outcome === "unknown" && result.orderId ? ` Order ${result.orderId}.` : ""
    this.record({
      name,
      status: NOT_SET_UP.includes(result.reason) ? "not set up" : "failed",
      detail: `${result.merchantMessage} ${inWords(result)}${order}`,
    })
    return false
  }

  hasWorked(operation: string): boolean {
    return this.operations.some(({ name, status }) => name === operation && status === "ok")
  }

  skip(names: string[], detail: string): void {
    for (const name of names) this.record({ name, status: "skipped", detail })
  }

  record(operation: ExaminedOperation): void {
    this.operations.push(operation)
    this.onOperation?.(operation)
  }
}
