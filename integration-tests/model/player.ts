import { CARD, ok, type Json, type Reply, type TestStore } from "../support"
import { CHECK, GRACE, MINUTE, type MoneyTools } from "../support/money"
import type { Step, Story } from "./random"

const CARDS: Record<string, object> = {
  "wrong-code": { code: "999" },
  flagged: { number: "4000000000000010" },
}

/** Plays one story's steps as a shopper and a merchant would. */
export class Player {
  cart!: Json
  readonly played: string[] = []

  constructor(
    private readonly store: TestStore,
    private readonly money: MoneyTools,
    private readonly story: Story,
  ) {}

  async begin(): Promise<void> {
    const { capture, method, discounted } = this.story
    await this.store.configure({
      capture,
      failed_attempts_per_cart: 1000,
      failed_attempts_per_ip: 100_000,
    })
    const promo = discounted ? "SAVE10" : undefined
    this.cart = await this.store.newCart({
      items: { guide: 3 },
      promo,
      provider: `pp_first-data_${method}`,
    })
  }

  /** A step that needs an order pays for the cart while there is none. */
  async play(step: Step): Promise<void> {
    const [link] = await this.money.ordersOf(this.cart)
    const needsOrder = ["capture", "refund", "cancel", "edit"].includes(step.kind)
    const kind = needsOrder && !link ? "pay" : step.kind
    const order = link && (await this.store.order(link.id))
    const replies = await this.act({ ...step, kind }, order)
    await ok(this.store.simulator.control.delete("/faults"))
    this.money.failCompletions(false)
    const said = replies.map(({ status, body }) => body.code ?? body.error?.message ?? status)
    this.played.push(`${JSON.stringify({ ...step, kind })} => ${said} ${await this.money.calls()}`)
  }

  /** The merchant answers every entry truthfully, until the scheduled check finds no more. */
  async tidy(): Promise<Json[]> {
    for (let round = 0; round < 6; round++) {
      await this.money.sweep(GRACE)
      const entries = await this.open()
      if (!entries.length) return []
      await this.answer(entries)
    }
    return this.open()
  }

  private open(): Promise<Json[]> {
    return this.money.entries(this.cart)
  }

  private async act(step: Step, order: Json): Promise<Reply[]> {
    const { store, money } = this
    const { kind, faults, repeats, share, quantity, trouble } = step
    const repeated = (send: () => Promise<Reply>) =>
      Promise.all(Array.from({ length: repeats }, send))
    const spoil = async (...ordertypes: string[]) => {
      for (const [at, type] of ordertypes.entries()) {
        const fault = faults[at]
        if (fault) await store.simulator.fault(fault, type)
      }
    }
    const payments = order ? await money.payments(order) : []
    const payment = payments.findLast((each) => !each.canceled_at) ?? payments[0]
    const sum = (records: Json[]) => records.reduce((total, { amount }) => total + amount, 0)

    switch (kind) {
      case "pay": {
        const isSale = this.story.method === "check" || this.story.capture === "automatic"
        await spoil(isSale ? "SALE" : "PREAUTH", "VOID")
        money.failCompletions(trouble === "hook-fails")
        const first_data = await this.tender(trouble)
        return repeated(() => store.complete(this.cart, { first_data }))
      }
      case "capture":
        await spoil("POSTAUTH")
        return repeated(() => store.capture(payment, payment.amount * share))
      case "refund": {
        await spoil("CREDIT", "VOID")
        const left = sum(payment.captures) - sum(payment.refunds)
        return repeated(() => store.refund(payment, Math.max(0.01, left * share)))
      }
      case "cancel":
        await spoil("VOID", "CREDIT")
        return repeated(() => money.cancel(order))
      case "edit":
        return order.status === "canceled" ? [] : [await money.edit(order, quantity)]
      case "settle":
        await store.simulator.settle()
        return []
      case "sweep":
        await spoil("VOID")
        await money.sweep(GRACE)
        return []
      case "answer":
        await money.travel(MINUTE)
        return this.answer((await this.open()).slice(0, quantity))
    }
  }

  private async tender(trouble: string | null): Promise<object> {
    if (this.story.method === "card") return { card: { ...CARD, ...CARDS[trouble ?? ""] } }
    const { consent } = await ok(
      this.store.shopper.get(`/store/first-data/check-consent?cart_id=${this.cart.id}`),
    )
    return { check: CHECK, consent_id: consent.id }
  }

  private async answer(entries: Json[]): Promise<Reply[]> {
    const replies: Reply[] = []
    for (const entry of entries) {
      if (entry.kind === "books_differ") continue
      const isQuestion = entry.actions.includes("did_not")
      const action = isQuestion ? await this.lookUp(entry.transaction) : entry.actions[0]
      const reply = await this.money.answer(entry, action)
      this.played.push(
        `  ${entry.kind} ${entry.transaction?.operation}: ${action} => ${reply.body.message ?? reply.status}`,
      )
      replies.push(reply)
    }
    return replies
  }

  /** The Virtual Terminal: does the gateway have more of these than the ledger knows of? */
  private async lookUp({ gateway_order_id, operation }: Json): Promise<string> {
    const booked = (await this.store.simulator.transactions()).filter(
      ({ oid, ordertype, approved }) =>
        approved && oid === gateway_order_id && ordertype === operation.toUpperCase(),
    )
    const known = await this.store.ledger({ gateway_order_id, operation, outcome: "approved" })
    return booked.length > known.length ? "went_through" : "did_not"
  }
}
