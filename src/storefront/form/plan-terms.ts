import type { Plans } from "../types"
import { html } from "./dom"
import { Field } from "./field"
import type { Wording } from "./wording"

/** The terms of a cart's recurring payments, and the shopper's agreement to them. */
export class PlanTerms {
  readonly root: HTMLElement
  readonly agreement: Field
  private readonly box = html("input", { type: "checkbox" })
  private readonly list = html("dl")
  private agreementId?: string

  constructor(words: Wording) {
    this.agreement = new Field(words, {
      name: "plans.agree",
      control: this.box,
      fault: () => (this.box.checked ? null : "plans.agree.missing"),
    })
    this.box.value = ""
    const legend = html("legend", {}, words.node("plans"))
    this.root = html("fieldset", { part: "plans" }, legend, this.list, this.agreement.root)
  }

  show(plans: Plans | null): void {
    this.root.hidden = !plans
    if (plans?.agreement_id === this.agreementId) return
    // The shopper agreed to other terms, if to any.
    this.box.checked = false
    this.agreementId = plans?.agreement_id
    this.list.replaceChildren(
      ...(plans?.terms ?? []).flatMap(({ title, text }) => [
        html("dt", {}, title),
        html("dd", { class: "terms" }, text),
      ]),
    )
  }
}
