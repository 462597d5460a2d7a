import { html, isRepeatedClick, setText } from "../form/dom"
import type { Field } from "../form/field"
import type { MessageKey } from "../messages"
import { StoreError } from "../store-api"
import type { Problem } from "../types"
import { Phrases } from "./phrases"

type Choice = [label: MessageKey, run: () => Promise<void>]

/** One question to the customer. */
export interface Step {
  title: MessageKey
  about?: () => string
  parts?: { root: HTMLElement; fields: Field[] }[]
  /** Runs once the fields are valid. What it throws is shown. */
  submit: Choice
  /** A way on that needs none of the fields. */
  skip?: Choice
  back?: [label: MessageKey, run?: () => void]
}

/** Asks for one change, step by step. Closing it throws away all that was typed. */
export class Dialog {
  readonly words = new Phrases()
  readonly root = html("dialog", { part: "dialog", "aria-labelledby": "step" })
  private isBusy = false

  constructor(private readonly onProblem: (problem: Problem) => void) {
    this.root.addEventListener("cancel", (event) => this.isBusy && event.preventDefault())
    this.root.addEventListener("close", () => this.root.remove())
  }

  show({ title, about, parts = [], submit, skip, back }: Step): void {
    const { words } = this
    // The focus starts on the heading, so that a key still held down agrees to nothing.
    const heading = html("h2", { id: "step", tabindex: -1 }, words.node(title))
    const text = html("p", { id: "about", hidden: !about })
    const alert = html("p", { role: "alert", part: "alert", tabindex: -1 })
    const status = html("p", { role: "status", part: "status", class: "paying" })
    const actions = html("div", { class: "actions" }, this.button(submit[0]))
    const inputs = html("div", { class: "inputs" }, text, ...parts.map(({ root }) => root))
    const form = html("form", { method: "post", novalidate: true }, inputs, alert, actions, status)
    const shown = (): Field[] =>
      parts.flatMap(({ fields }) => fields).filter(({ root }) => !root.closest("[hidden]"))

    let problem: Problem | undefined
    const draw = (): void => {
      setText(text, about?.() ?? "")
      setText(alert, problem ? words.explain(problem) : "")
      setText(status, this.isBusy ? words.say("subscriptions.sending") : "")
      // Not `disabled`, which would throw the keyboard's focus out of the form.
      for (const button of actions.children) button.ariaDisabled = String(this.isBusy)
    }
    const attempt = async (run: Choice[1]): Promise<void> => {
      if (this.isBusy) return
      this.isBusy = true
      problem = undefined
      draw()
      try {
        await run()
      } catch (error) {
        if (!(error instanceof StoreError)) throw error
        if (!this.pointAt(error, shown())) problem = error
        this.onProblem({ code: error.code, field: error.field, message: words.explain(error) })
      } finally {
        this.isBusy = false
        this.redraw()
      }
      if (problem) alert.scrollIntoView({ block: "nearest" })
    }

    if (skip) actions.append(this.button(skip[0], () => void attempt(skip[1])))
    const [backLabel = "subscriptions.back", goBack = () => this.root.close()] = back ?? []
    actions.append(this.button(backLabel, () => this.isBusy || goBack()))
    form.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && event.repeat) event.preventDefault()
    })
    form.addEventListener("submit", (event) => {
      event.preventDefault()
      const [firstWrong] = shown().filter((field) => !field.validate())
      if (firstWrong) firstWrong.control.focus()
      else void attempt(submit[1])
    })

    this.redraw = draw
    words.bind(draw)
    this.root.setAttribute("aria-describedby", text.id)
    this.root.replaceChildren(heading, form)
    if (!this.root.open && this.root.isConnected) this.root.showModal()
    heading.focus()
  }

  /** Draws the step that is shown now, which need not be the one that started a request. */
  private redraw = (): void => {}

  private button(label: MessageKey, onClick?: () => unknown): HTMLElement {
    const kind = onClick ? { type: "button", part: "secondary-button" } : { part: "button" }
    const button = html("button", kind, this.words.node(label))
    button.addEventListener("click", (event) =>
      isRepeatedClick(event) ? event.preventDefault() : onClick?.(),
    )
    return button
  }

  /** Shows the server's objection under its field, if that field is on the form. */
  private pointAt(problem: Problem, fields: Field[]): boolean {
    const name = problem.field
      ?.replace(/exp_(month|year)$/, "expiry")
      .replace(/^\w+_address/, "address")
    const field = fields.find((each) => each.name === name)
    field?.show(() => this.words.explain(problem))
    field?.control.focus()
    return field !== undefined
  }
}
