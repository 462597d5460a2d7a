import { problemOf, type MessageKey } from "../messages"
import type { Checkout, Method, PaidOrder, Payment, Problem } from "../types"
import { Authorization } from "./authorization"
import { CardFields } from "./card-fields"
import { CheckFields } from "./check-fields"
import { CloverFields } from "./clover-fields"
import { html, isRepeatedClick, setText } from "./dom"
import { Field, textInput } from "./field"
import { MethodTabs } from "./method-tabs"
import { PlanTerms } from "./plan-terms"
import type { Wording } from "./wording"

export type State = "loading" | "ready" | "authorizing" | "paying" | "checking" | "paid" | "stopped"

/** Whether a payment is under way, or waits for the shopper's authorization. */
export const isBusyIn = (state: State): boolean =>
  state === "authorizing" || state === "paying" || state === "checking"

const BUTTONS = { card: "pay", check: "check.review", none: "free" } as const

export interface View {
  state: State
  checkout?: Checkout
  problem?: Problem
  order?: PaidOrder
  asksPoNumber: boolean
}

export interface FormActions {
  submit(): void
  retry(): void
  changeMethod(): void
  loseCardFields(): void
}

/** Draws a view and reads what the shopper typed. It makes no requests. */
export class Form {
  readonly root: HTMLElement
  readonly authorization: Authorization
  private readonly form = html("form", { method: "post", novalidate: true, part: "form" })
  private card: CardFields | CloverFields
  /** The Clover account that `card` is for, as JSON. */
  private account = "null"
  private readonly cardPanel = html("div")
  private readonly cloverFooter = html("slot", { name: "clover-footer", part: "clover-footer" })
  private readonly check: CheckFields
  private readonly tabs: MethodTabs
  private readonly plans: PlanTerms
  private readonly poNumber: Field
  private readonly inputs: HTMLElement
  private readonly alert = html("p", { role: "alert", part: "alert", tabindex: -1 })
  private readonly status = html("p", { role: "status", part: "status", tabindex: -1 })
  private readonly submit = html("button", { type: "submit", part: "button" })
  private readonly retry: HTMLElement

  constructor(
    private readonly words: Wording,
    private readonly element: Element,
    private readonly actions: FormActions,
  ) {
    this.card = new CardFields(words)
    this.cardPanel.append(this.card.root)
    this.check = new CheckFields(words)
    const panels = { card: this.cardPanel, check: this.check.root }
    this.tabs = new MethodTabs(words, panels, actions.changeMethod)
    this.plans = new PlanTerms(words)
    this.authorization = new Authorization(words)
    this.poNumber = new Field(words, {
      name: "po_number",
      control: textInput(),
      optional: true,
      fault: (text) => (/^[ -~]{0,128}$/.test(text) ? null : "po_number.invalid"),
    })
    this.retry = html("button", { type: "button", part: "secondary-button" }, words.node("retry"))

    const parts = [this.cardPanel, this.check.root, this.poNumber.root, this.plans.root]
    this.inputs = html("div", { class: "inputs" }, this.tabs.root, ...parts)
    this.form.append(
      this.inputs,
      this.alert,
      this.submit,
      this.retry,
      this.status,
      this.cloverFooter,
    )
    this.root = html("div", {}, this.form, this.authorization.root)
    words.bind(() => this.form.setAttribute("aria-label", words.say("form")))

    this.form.addEventListener("submit", (event) => {
      event.preventDefault()
      actions.submit()
    })
    // Neither a double click nor a key held down may answer a decline with a second attempt.
    this.submit.addEventListener("click", (event) => {
      if (isRepeatedClick(event)) event.preventDefault()
    })
    this.form.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && event.repeat) event.preventDefault()
    })
    this.retry.addEventListener("click", () => {
      // The next drawing makes new fields.
      if (this.cloverFields?.hasFailed) this.account = ""
      actions.retry()
    })
  }

  /** The card's fields, if they are Clover's and the shopper is paying by card. */
  get cloverFields(): CloverFields | null {
    return this.method === "card" && this.card instanceof CloverFields ? this.card : null
  }

  draw({ state, checkout, problem, order, asksPoNumber }: View): void {
    const { words } = this
    const isBusy = isBusyIn(state)
    const isQuiet = state === "ready" || state === "authorizing" || state === "stopped"
    const isOpen = checkout !== undefined && (isBusy || state === "ready")
    const focused = this.form.querySelector(":focus")
    if (checkout) {
      const methods = needsTender(checkout) ? checkout.methods : []
      const takesCard = methods.includes("card") && state !== "paid" && this.root.isConnected
      this.tabs.offer(methods, checkout.chosen_method)
      this.useCardFieldsFor(takesCard ? checkout.clover : null)
      if (this.card instanceof CloverFields) this.card.draw()
      else this.card.show(checkout)
      this.check.show(checkout)
      this.plans.show(checkout.plans)
      const paidBy = Number(checkout.amount) > 0 ? this.method : null
      const label: MessageKey = isQuiet ? BUTTONS[paidBy ?? "none"] : "paying"
      setText(this.submit, words.say(label, { amount: words.money(checkout) }))
    }
    const { cloverFields } = this
    this.poNumber.root.hidden = !asksPoNumber || this.method !== "card" || Boolean(cloverFields)
    const obstacle = isOpen ? this.obstacleIn(checkout) : null
    this.cloverFooter.hidden = !isOpen || !cloverFields
    this.inputs.hidden = !isOpen
    this.submit.hidden = !isOpen || Boolean(obstacle)
    this.retry.hidden = state !== "stopped" && !(obstacle && cloverFields)

    // Not `disabled`, which would throw the keyboard's focus out of the form.
    this.submit.setAttribute("aria-disabled", String(isBusy))
    this.tabs.isLocked = isBusy
    for (const input of this.form.querySelectorAll("input")) input.readOnly = isBusy
    if (state === "paid") this.form.reset()

    const warning = cloverFields ? (obstacle ?? problem) : (problem ?? obstacle)
    setText(this.alert, warning ? words.explain(warning, checkout) : "")
    setText(this.status, isQuiet ? "" : words.say(state, { order: order?.display_id ?? "" }))
    this.status.className = state
    const isFocusLost = focused && (!focused.isConnected || focused.closest("[hidden], p:empty"))
    if (isFocusLost) (warning ? this.alert : isQuiet ? this.submit : this.status).focus()
  }

  /** The payment as typed. If anything is wrong, shows what and goes to the first of it. */
  read({ amount, plans }: Checkout): Payment | null {
    const [firstWrong] = this.shownFields().filter((field) => !field.validate())
    firstWrong?.control.focus()
    if (firstWrong) return null
    return {
      expected_total: amount,
      card: this.method === "card" ? this.plainCard?.read() : undefined,
      ...(this.method === "check" && this.check.read()),
      po_number: (!this.poNumber.root.hidden && this.poNumber.value) || undefined,
      agreement_id: plans?.agreement_id,
    }
  }

  /** Shows the server's objection under its field, if that field is on the form. */
  pointAt(problem: Problem): boolean {
    const name = problem.field?.replace(/exp_(month|year)$/, "expiry")
    const field = this.shownFields().find((each) => each.name === name)
    field?.show(() => this.words.explain(problem))
    field?.control.focus()
    return field !== undefined
  }

  revealProblem(): void {
    this.alert.scrollIntoView({ block: "nearest" })
  }

  /** Called when the form leaves the page. If it comes back, the next drawing restores it. */
  leave(): void {
    this.authorization.root.close()
    this.useCardFieldsFor(null)
  }

  /** What was typed for one gateway is dropped with its fields. */
  private useCardFieldsFor(clover: Checkout["clover"] = null): void {
    const { words, element, actions } = this
    if (JSON.stringify(clover) === this.account) return
    this.account = JSON.stringify(clover)
    if (this.card instanceof CloverFields) this.card.close()
    this.card = clover
      ? new CloverFields(words, clover, element, actions.loseCardFields)
      : new CardFields(words)
    this.cardPanel.replaceChildren(this.card.root)
  }

  /** Why the chosen method cannot be used at all. */
  private obstacleIn({ check }: Checkout): Problem | null | undefined {
    if (this.method === "check") return check?.obstacle
    return this.cloverFields?.hasFailed ? problemOf("card_fields_unavailable") : null
  }

  private get plainCard(): CardFields | null {
    return this.card instanceof CardFields ? this.card : null
  }

  private get method(): Method | null {
    return this.tabs.shown
  }

  private shownFields(): Field[] {
    const card = this.plainCard?.fields ?? []
    const fields = [...card, ...this.check.fields, this.poNumber, this.plans.agreement]
    return fields.filter(({ root }) => !root.closest("[hidden]"))
  }
}

/** A plan needs a card even when its first payment is free. */
export function needsTender({ amount, plans }: Checkout): boolean {
  return Number(amount) > 0 || Boolean(plans)
}
