import { Form, needsTender, type State, type View } from "./form/form"
import { Wording } from "./form/wording"
import { MESSAGES, type Messages } from "./messages"
import { awaitOutcome, resultOf } from "./outcome"
import { pay } from "./pay"
import { getCheckConsent, getCheckout, StoreError } from "./store-api"
import type { Authenticate, Checkout, PaidOrder, Payable, Payment } from "./types"
import type { PaymentResult, Problem } from "./types"

/** The element's attributes and properties as they are now. */
export interface Settings {
  headers?: Record<string, string>
  messages?: Messages
  authenticate?: Authenticate
  locale: string
  methods?: string[]
  asksPoNumber: boolean
}

export interface Host {
  settings(): Settings
  onState(state: State): void
  onPaid(order: PaidOrder): void
  onProblem(problem: Problem): void
}

type OwnCode = "unavailable" | "no_methods" | "authentication_failed"
const problemOf = (code: OwnCode): Problem => ({ code, message: MESSAGES[`error.${code}`] })

/** Takes one cart or payment collection from loading to paid. */
export class Flow {
  private readonly words = new Wording()
  readonly form = new Form(this.words, {
    submit: () => void this.submit(),
    retry: () => void this.load(),
    changeMethod: () => this.update({ problem: undefined }),
  })
  private view: Omit<View, "asksPoNumber"> = { state: "loading" }
  /** Counts loads and payments, so that a slow load cannot overwrite what came after it. */
  private turn = 0

  constructor(
    private readonly target: Payable,
    private readonly host: Host,
  ) {}

  redraw(): void {
    const { messages, locale, asksPoNumber } = this.host.settings()
    const { checkout } = this.view
    this.words.use(messages, locale)
    this.form.draw({ ...this.view, checkout: checkout && this.offered(checkout), asksPoNumber })
  }

  async load(): Promise<void> {
    if (["paying", "checking", "paid"].includes(this.view.state)) return
    const turn = ++this.turn
    if (this.view.state !== "ready") this.update({ state: "loading", problem: undefined })
    let checkout: Checkout | undefined
    try {
      checkout = await getCheckout(this.payable)
    } catch (error) {
      const problem = error as StoreError
      if (turn !== this.turn) return
      return this.fail("stopped", problem.code === "network" ? problemOf("unavailable") : problem)
    }
    if (turn !== this.turn) return
    if (checkout.status === "processing") {
      this.update({ state: "checking" })
      checkout = await awaitOutcome(this.payable)
    }

    const result = resultOf(checkout)
    if (result) return this.conclude(result)
    if (checkout && needsTender(checkout) && !this.offered(checkout).methods.length) {
      return this.fail("stopped", problemOf("no_methods"))
    }
    this.update({ state: "ready", checkout })
  }

  private get payable(): Payable {
    return { ...this.target, headers: this.host.settings().headers }
  }

  private offered(checkout: Checkout): Checkout {
    const wanted = this.host.settings().methods ?? checkout.methods
    return { ...checkout, methods: checkout.methods.filter((method) => wanted.includes(method)) }
  }

  private async submit(): Promise<void> {
    const { state, checkout } = this.view
    const payment = state === "ready" && checkout && this.form.read(checkout)
    if (!payment) return
    this.turn++
    this.update({ state: "paying", problem: undefined })
    try {
      const result = await (payment.check
        ? this.payByCheck(payment)
        : this.payByCard(payment, checkout))
      if (result) this.conclude(result)
      else this.update({ state: "ready" })
    } catch (error) {
      if (error instanceof StoreError) return this.fail("ready", error)
      this.conclude(resultOf(undefined)!)
      throw error
    }
  }

  private async payByCard(payment: Payment, checkout: Checkout): Promise<PaymentResult> {
    const { authenticate } = this.host.settings()
    if (!payment.card || !authenticate) return this.send(payment)
    const { code, ...card } = payment.card
    const { amount, currency_code } = checkout
    let proven: Payment["card"]
    try {
      const { cavv, eci, xid } = (await authenticate({ card, amount, currency_code })) ?? {}
      proven = { ...payment.card, cavv, eci, xid }
    } catch {
      return { status: "refused", ...problemOf("authentication_failed") }
    }
    return this.send({ ...payment, card: proven })
  }

  /** Gives null if the shopper cancels. */
  private async payByCheck(payment: Payment, hasChanged = false): Promise<PaymentResult | null> {
    const consent = await getCheckConsent(this.payable)
    if (!(await this.form.authorization.ask(consent.text, hasChanged))) return null
    const result = await this.send({ ...payment, consent_id: consent.id })
    if (result.status !== "refused" || result.code !== "consent_mismatch") return result
    const isSameTotal = result.checkout?.amount === payment.expected_total
    return isSameTotal ? this.payByCheck(payment, true) : { ...result, code: "total_changed" }
  }

  private send(payment: Payment): Promise<PaymentResult> {
    return pay(this.payable, payment, { onChecking: () => this.update({ state: "checking" }) })
  }

  private conclude(result: PaymentResult): void {
    if (result.status === "unconfirmed") return this.fail("stopped", result)
    if (result.status === "paid") {
      this.update({ state: "paid", order: result.order, problem: undefined })
      return this.host.onPaid(result.order)
    }
    // Without the new total or terms, the form could only offer the old ones again.
    const isStale = !result.checkout && /^(total_changed|agreement_mismatch)$/.test(result.code)
    this.view.checkout = isStale ? undefined : (result.checkout ?? this.view.checkout)
    this.fail(isStale ? "stopped" : "ready", result)
  }

  private fail(state: State, { code, message, field }: Problem): void {
    const problem = { code, message, field }
    if (state !== "ready" || !this.form.pointAt(problem)) this.view.problem = problem
    const wasPaying = this.view.state === "paying" || this.view.state === "checking"
    this.update({ state })
    if (wasPaying && this.view.problem) this.form.revealProblem()
    this.host.onProblem({ ...problem, message: this.words.explain(problem, this.view.checkout) })
  }

  private update(change: Partial<View>): void {
    this.view = { ...this.view, ...change }
    this.redraw()
    this.host.onState(this.view.state)
  }
}
