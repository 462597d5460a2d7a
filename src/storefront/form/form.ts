import type { MessageKey } from "../messages"
import type { Checkout, Method, PaidOrder, Payment, Problem } from "../types"
import { Authorization } from "./authorization"
import { CardFields } from "./card-fields"
import { CheckFields } from "./check-fields"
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
}

/** Draws a view and reads what the shopper typed. It makes no requests. */
export class Form {
  readonly root: HTMLElement
  readonly authorization: Authorization
  private readonly form = html("form", { method: "post", novalidate: true, part: "form" })
  private readonly card: CardFields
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
    actions: FormActions,
  ) {
    this.card = new CardFields(words)
    this.check = new CheckFields(words)
    const panels = { card: this.card.root, check: this.check.root }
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

    const parts = [this.tabs, this.card, this.check, this.poNumber, this.plans]
    this.inputs = html("div", { class: "inputs" }, ...parts.map(({ root }) => root))
    this.form.append(this.inputs, this.alert, this.submit, this.retry, this.status)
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
    this.retry.addEventListener("click", actions.retry)
  }

  draw({ state, checkout, problem, order, asksPoNumber }: View): void {
    const { words } = this
    const isBusy = isBusyIn(state)
    const isQuiet = state === "ready" || state === "authorizing" || state === "stopped"
    const isOpen = checkout !== undefined && (isBusy || state === "ready")
    const focused = this.form.querySelector(":focus")
    if (checkout) {
      this.tabs.offer(needsTender(checkout) ? checkout.methods : [], checkout.chosen_method)
      this.card.show(checkout)
      this.check.show(checkout)
      this.plans.show(checkout.plans)
      const label: MessageKey = isQuiet ? BUTTONS[this.method ?? "none"] : "paying"
      setText(this.submit, words.say(label, { amount: words.money(checkout) }))
    }
    this.poNumber.root.hidden = !asksPoNumber || this.method !== "card"
    const obstacle = isOpen && this.method === "check" ? checkout.check?.obstacle : null
    this.inputs.hidden = !isOpen
    this.submit.hidden = !isOpen || Boolean(obstacle)
    this.retry.hidden = state !== "stopped"

    // Not `disabled`, which would throw the keyboard's focus out of the form.
    this.submit.setAttribute("aria-disabled", String(isBusy))
    this.tabs.isLocked = isBusy
    for (const input of this.form.querySelectorAll("input")) input.readOnly = isBusy
    if (state === "paid") this.form.reset()

    const warning = problem ?? obstacle
    setText(this.alert, warning ? words.explain(warning, checkout) : "")
    setText(this.status, isQuiet ? "" : words.say(state, { order: order?.display_id ?? "" }))
    this.status.className = state
    const isFocusLost = focused?.closest("[hidden]") || focused?.matches("p:empty")
    if (isFocusLost) (warning ? this.alert : isQuiet ? this.submit : this.status).focus()
  }

  /** The payment as typed. If anything is wrong, shows what and goes to the first of it. */
  read({ amount, plans }: Checkout): Payment | null {
    const [firstWrong] = this.shownFields().filter((field) => !field.validate())
    firstWrong?.control.focus()
    if (firstWrong) return null
    return {
      expected_total: amount,
      card: this.method === "card" ? this.card.read() : undefined,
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

  private get method(): Method | null {
    return this[this.tabs.selected].root.hidden ? null : this.tabs.selected
  }

  private shownFields(): Field[] {
    const fields = [...this.card.fields, ...this.check.fields, this.poNumber, this.plans.agreement]
    return fields.filter(({ root }) => !root.closest("[hidden]"))
  }
}

/** A plan needs a card even when its first payment is free. */
export function needsTender({ amount, plans }: Checkout): boolean {
  return Number(amount) > 0 || Boolean(plans)
}
