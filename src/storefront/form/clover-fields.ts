import { brandOf, isAccepted } from "../card-rules"
import { FIELD_NAMES, HostedFields, type FieldName } from "../hosted-fields/index"
import type { TokenResult } from "../hosted-fields/index"
import type { MessageKey } from "../messages"
import type { CloverAccount } from "../types"
import { html, setText } from "./dom"
import type { Wording } from "./wording"

/** Clover says which field is wrong. Its reasons are prose that we could not translate. */
const FAULTS = {
  expiry: "card.expiry.unusable",
  code: "card.code.invalid",
  postal_code: "card.postal_code.invalid",
} as const

let forms = 0

/** Our labels, boxes and errors around Clover's frames. */
export class CloverFields {
  readonly root = html("div", { class: "fields" })
  private readonly hosted: HostedFields
  /** Clover cannot mount in a shadow root, so these are the element's children, shown in slots. */
  private readonly containers = {} as Record<FieldName, HTMLElement>
  private readonly footer = html("div", { slot: "clover-footer" })
  private readonly painters: (() => void)[] = []

  constructor(
    private readonly words: Wording,
    account: CloverAccount,
    element: Element,
    onFailure: () => void,
  ) {
    forms++
    this.root.append(...FIELD_NAMES.map((name) => this.field(name)))
    element.append(...Object.values(this.containers), this.footer)
    this.hosted = new HostedFields(account, {
      container: (name) => this.containers[name],
      footer: this.footer,
      placeholderColor: () => getComputedStyle(this.root).getPropertyValue("--muted"),
      draw: () => (this.hasFailed ? onFailure() : this.draw()),
    })
  }

  get hasFailed(): boolean {
    return this.hosted.hasFailed
  }

  draw(): void {
    this.root.hidden = this.hasFailed
    for (const paint of this.painters) paint()
  }

  /** If anything is wrong with the card, shows what and goes to the first of it. */
  async createToken(acceptedBrands: string[]): Promise<TokenResult> {
    const { faults, frames } = this.hosted
    const result = await this.hosted.createToken()
    const first6 = typeof result === "object" && result.first6
    if (first6 && !isAccepted(brandOf(first6), acceptedBrands)) faults.number = "brand"
    const firstWrong = FIELD_NAMES.find((name) => faults[name])
    if (!firstWrong) return result
    this.draw()
    frames[firstWrong]?.focus()
    return "invalid"
  }

  close(): void {
    this.hosted.close()
    for (const child of [...Object.values(this.containers), this.footer]) child.remove()
  }

  private field(name: FieldName): HTMLElement {
    const id = `card-${name}`
    const label = html("label", { id: `${id}-label`, part: "label" })
    const error = html("p", { id: `${id}-error`, part: "error", "aria-live": "polite" })
    const ties = { "aria-labelledby": label.id, "aria-describedby": error.id }
    const box = html("div", { role: "group", part: "input", ...ties }, html("slot", { name: id }))
    this.containers[name] = html("div", { id: `first-data-${id}-${forms}`, slot: id })
    label.addEventListener("click", () => this.hosted.frames[name]?.focus())

    this.painters.push(() => {
      const { faults, frames, focused } = this.hosted
      const fault = faults[name]
      const key: MessageKey | undefined =
        fault && (name === "number" ? `card.number.${fault}` : FAULTS[name])
      const title = this.words.say(`card.${name}`)
      setText(label, title)
      setText(error, key ? this.words.say(key) : "")
      frames[name]?.setAttribute("title", title)
      box.ariaBusy = String(!frames[name])
      box.classList.toggle("focused", focused === name)
      box.classList.toggle("invalid", Boolean(fault))
    })
    return html("div", { class: `field ${id}`, part: "field" }, label, box, error)
  }
}
