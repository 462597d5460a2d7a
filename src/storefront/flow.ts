import type { CloverFields } from "./form/clover-fields"
import { Form, isBusyIn, needsTender, type State, type View } from "./form/form"
import { Wording } from "./form/wording"
import { problemOf, type Messages } from "./messages"
import { awaitOutcome, resultOf } from "./outcome"
import { afterRefusal, pay, type PayOptions } from "./pay"
import { getCheckConsent, getCheckout, StoreError } from "./store-api"
import type { Authenticate, Checkout, PaidOrder, Payable, Payment } from "./types"
import type { PaymentResult, Problem } from "./types"

/** The element's attributes and properties as they are now. */
export interface Settings {
  headers?: Record<string, string>
  completePath?: string
  messages?: Messages
  authenticate?: Authenticate
  locale: string
  methods?: string[]
  asksPoNumber: boolean
}

export interface Host {
  element: Element
  settings(): Settings
  onState(state: State): void
  onPaid(order: PaidOrder): void
  onProblem(problem: Problem): void
}

type Progress = Omit<View, "asksPoNumber">

/** After these, the form cannot go on without reading the checkout again. */
const CHANGED_CHECKOUT = ["total_changed", "agreement_mismatch", "card_gateway_changed"]

/** Takes one cart or payment collection from loading to paid. */
export class Flow {
  private readonly words = new Wording()
  readonly form: Form
  private view: Progress = { state: "loading" }
  /** Counts loads and payments, so that a slow load cannot overwrite what came after it. */
  private turn = 0
  private readonly payOptions: PayOptions = { onChecking: () => this.update({ state: "checking" }) }

  constructor(
    private readonly target: Payable,
    private readonly host: Host,
  ) {
    this.form = new Form(this.words, host.element, {
      submit: () => void this.submit(),
      retry: () => void this.load(),
      changeMethod: () => this.update({ problem: undefined }),
      loseCardFields: () => {
        this.redraw()
        this.report(problemOf("card_fields_unavailable"))
      },
    })
  }

  redraw(): void {
    const { messages, locale, asksPoNumber } = this.host.settings()
    const view = { ...this.offered(), asksPoNumber }
    this.words.use(messages, locale)
    this.form.draw(view)
    this.host.onState(view.state)
  }

  async load(): Promise<void> {
    if (isBusyIn(this.view.state) || this.view.state === "paid") return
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
    this.update({ state: "ready", checkout })
    if (this.offered().state === "stopped") this.report(problemOf("no_methods"))
  }

  private get payable(): Payable {
    const { headers, completePath } = this.host.settings()
    return { ...this.target, headers, completePath }
  }

  /** The view with only the methods that the page asks for, which may leave none. */
  private offered(): Progress {
    const { state, checkout } = this.view
    if (!checkout) return this.view
    const wanted = this.host.settings().methods ?? checkout.methods
    const methods = checkout.methods.filter((method) => wanted.includes(method))
    if (state === "ready" && !methods.length && needsTender(checkout)) {
      return { state: "stopped", problem: problemOf("no_methods") }
    }
    return { ...this.view, checkout: { ...checkout, methods } }
  }

  private async submit(): Promise<void> {
    const { state, checkout } = this.offered()
    const payment = state === "ready" && checkout && this.form.read(checkout)
    if (!payment) return
    this.turn++
    this.update({ state: payment.check ? "authorizing" : "paying", problem: undefined })
    try {
      const result = await (payment.check
        ? this.payByCheck(payment)
        : this.payByCard(payment, checkout))
      if (result) this.conclude(result)
      else this.update({ state: "ready" })
    } catch (error) {
      if (error instanceof StoreError) return this.fail("ready", error)
      // A fault of the form's own says nothing of the payment, so it must be looked up.
      this.conclude(resultOf(undefined)!)
      throw error
    }
  }

  private async payByCard(payment: Payment, checkout: Checkout): Promise<PaymentResult | null> {
    const { cloverFields } = this.form
    if (cloverFields) return this.payByToken(payment, checkout, cloverFields)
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

  /** Gives null if the form already shows why there is no token. */
  private async payByToken(
    payment: Payment,
    { accepted_brands }: Checkout,
    fields: CloverFields,
  ): Promise<PaymentResult | null> {
    const result = await fields.createToken(accepted_brands)
    // The merchant may have replaced the public token, so the checkout is read again.
    if (result === "unanswered")
      return afterRefusal(this.payable, problemOf("no_token"), this.payOptions)
    return typeof result === "object" ? this.send({ ...payment, token: result.token }) : null
  }

  /** Gives null if the shopper cancels. */
  private async payByCheck(payment: Payment, hasChanged = false): Promise<PaymentResult | null> {
    const consent = await getCheckConsent(this.payable, payment.billing)
    if (!(await this.form.authorization.ask(consent.text, hasChanged))) return null
    this.update({ state: "paying" })
    const result = await this.send({ ...payment, consent_id: consent.id })
    if (result.status !== "refused" || result.code !== "consent_mismatch") return result
    this.update({ state: "authorizing" })
    return this.payByCheck(payment, true)
  }

  private send(payment: Payment): Promise<PaymentResult> {
    return pay(this.payable, payment, this.payOptions)
  }

  private conclude(result: PaymentResult): void {
    if (result.status === "unconfirmed") return this.fail("stopped", result)
    if (result.status === "paid") {
      this.update({ state: "paid", order: result.order, problem: undefined })
      return this.host.onPaid(result.order)
    }
    const isStale = !result.checkout && CHANGED_CHECKOUT.includes(result.code)
    this.view.checkout = isStale ? undefined : (result.checkout ?? this.view.checkout)
    this.fail(isStale ? "stopped" : "ready", result)
  }

  private fail(state: State, { code, message, field }: Problem): void {
    const problem = { code, message, field }
    if (state !== "ready" || !this.form.pointAt(problem)) this.view.problem = problem
    const wasPaying = isBusyIn(this.view.state)
    this.update({ state })
    if (wasPaying && this.view.problem) this.form.revealProblem()
    this.report(problem)
  }

  private report(problem: Problem): void {
    this.host.onProblem({ ...problem, message: this.words.explain(problem, this.view.checkout) })
  }

  private update(change: Partial<Progress>): void {
    this.view = { ...this.view, ...change }
    this.redraw()
  }
}
