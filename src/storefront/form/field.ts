import { digitsOf } from "../card-rules"
import type { MessageKey } from "../messages"
import { html, setText } from "./dom"
import type { Wording } from "./wording"

type Control = HTMLInputElement | HTMLSelectElement

export interface FieldRules {
  /** The key of its label, which is also its path in a payment where it has one. */
  name: MessageKey
  control: Control
  optional?: boolean
  fault?: (value: string) => MessageKey | null
  /** Whether more typing cannot correct a fault, so that it is shown at once. */
  isFinished?: (value: string) => boolean
}

export function textInput(attributes: Record<string, string> = {}): HTMLInputElement {
  // Spell checkers send text away, and autocomplete keeps it.
  const discreet = { autocomplete: "off", autocorrect: "off", spellcheck: "false" }
  return html("input", { type: "text", ...discreet, ...attributes })
}

/** A numeric input that `format` rewrites as it is typed, keeping the caret by its digit. */
export function digitsInput(
  format: (text: string) => string = digitsOf,
  attributes: Record<string, string> = {},
): HTMLInputElement {
  const input = textInput({ inputmode: "numeric", dir: "ltr", ...attributes })
  const rewrite = (event: Event): void => {
    const { isComposing, inputType } = event as InputEvent
    const text = format(input.value)
    if (isComposing || text === input.value) return
    const digitsBefore = digitsOf(input.value.slice(0, input.selectionStart ?? undefined)).length
    // Delete steps over a gap, which would otherwise come back in front of the caret for ever.
    const gap = inputType === "deleteContentForward" ? "\\D*" : ""
    const caret = new RegExp(`^(\\D*\\d){0,${digitsBefore}}${gap}`).exec(text)?.[0].length ?? 0
    input.value = text
    if (input.matches(":focus")) input.setSelectionRange(caret, caret)
  }
  for (const type of ["input", "change", "compositionend"]) input.addEventListener(type, rewrite)
  return input
}

/** A control with its label and its error. */
export class Field {
  readonly name: MessageKey
  readonly control: Control
  readonly root: HTMLElement
  private readonly error: HTMLElement
  private readonly optionalMark: HTMLElement
  private explain: (() => string) | null = null

  constructor(
    private readonly words: Wording,
    private readonly rules: FieldRules,
  ) {
    const { name, control } = rules
    const id = name.replace(/\W/g, "-")
    this.name = name
    this.control = Object.assign(control, { id, name: id })
    this.optionalMark = html("span", { class: "optional" }, " ", words.node("optional"))
    this.error = html("p", { id: `${id}-error`, part: "error", "aria-live": "polite" })
    const label = html("label", { for: id, part: "label" }, words.node(name), this.optionalMark)
    this.root = html("div", { class: `field ${id}`, part: "field" }, label, control, this.error)
    control.setAttribute("part", control.type === "checkbox" ? "checkbox" : "input")
    control.setAttribute("aria-describedby", this.error.id)
    this.optional = rules.optional ?? false

    control.addEventListener("input", () => this.review())
    // Passing through an empty field is no mistake yet, and the server's error outlasts a visit.
    control.addEventListener("blur", () => this.value && !this.explain && this.validate())
    words.bind(() => this.draw())
  }

  get value(): string {
    return this.control.value.trim()
  }

  set optional(optional: boolean) {
    this.control.required = !optional
    this.optionalMark.hidden = !optional
  }

  validate(): boolean {
    const key = this.fault()
    this.show(key && (() => this.words.say(key)))
    return !key
  }

  /** After a change: drops an error that no longer holds, and raises none about unfinished work. */
  review(): void {
    const isDue = this.rules.isFinished ? this.rules.isFinished(this.value) : this.explain
    if (isDue) this.validate()
    else this.show(null)
  }

  show(explain: (() => string) | null): void {
    this.explain = explain
    this.draw()
  }

  private fault(): MessageKey | null {
    if (!this.value && !this.control.required) return null
    return this.rules.fault?.(this.value) ?? null
  }

  private draw(): void {
    setText(this.error, this.explain?.() ?? "")
    this.control.setAttribute("aria-invalid", String(this.explain !== null))
  }
}
