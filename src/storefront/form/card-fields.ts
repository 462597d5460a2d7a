import {
  brandOf,
  digitsOf,
  expiryFault,
  formatExpiry,
  formatNumber,
  isAccepted,
  numberFault,
  parseExpiry,
  type Brand,
} from "../card-rules"
import type { MessageKey } from "../messages"
import type { Card, Checkout } from "../types"
import { html, setText } from "./dom"
import { digitsInput, Field, textInput } from "./field"
import type { Wording } from "./wording"

/** Some brands share their first digits with others, until this many are known. */
const DIGITS_OF_BRAND = 6

function expiryInput(words: Wording): HTMLInputElement {
  const input = textInput({ autocomplete: "cc-exp", inputmode: "numeric", dir: "ltr" })
  const tidy = (): void => void (input.value = formatExpiry(input.value))
  input.addEventListener("input", (event) => {
    const { inputType, isComposing } = event as InputEvent
    // A correction is left alone until it is done: its digits would slide from year to month.
    const isAtEnd = input.selectionStart === input.value.length
    if (isAtEnd && !isComposing && !inputType?.startsWith("delete")) tidy()
  })
  input.addEventListener("blur", () => parseExpiry(input.value) && tidy())
  words.bind(() => (input.placeholder = words.say("card.expiry.format")))
  return input
}

export class CardFields {
  readonly root: HTMLElement
  readonly fields: [number: Field, expiry: Field, code: Field]
  private acceptedBrands: string[] = []

  constructor(words: Wording) {
    const number = new Field(words, {
      name: "card.number",
      control: digitsInput(formatNumber, { autocomplete: "cc-number" }),
      fault: () => this.numberFault(),
      isFinished: () =>
        this.isWrongBrand() || this.digits.length >= Math.max(...(this.brand?.lengths ?? [19])),
    })
    const expiry = new Field(words, {
      name: "card.expiry",
      control: expiryInput(words),
      fault: (text) => {
        const fault = expiryFault(text)
        return fault && `card.expiry.${fault}`
      },
      // "20" may be the start of a four-digit year.
      isFinished: (text) => /^\d\d \/ (?!20)\d\d$/.test(text),
    })
    const code = new Field(words, {
      name: "card.code",
      control: digitsInput((text) => digitsOf(text).slice(0, 4), { autocomplete: "cc-csc" }),
      fault: (digits) => this.codeFault(digits),
    })
    this.fields = [number, expiry, code]
    this.root = html("div", { class: "fields" }, number.root, expiry.root, code.root)

    const badge = html("span", { class: "brand", part: "brand", "aria-live": "polite" })
    number.control.before(badge)
    number.control.addEventListener("input", () => {
      setText(badge, this.brand?.niceType ?? "")
      code.review()
    })
  }

  show({
    accepted_brands,
    require_card_code,
  }: Pick<Checkout, "accepted_brands" | "require_card_code">): void {
    this.acceptedBrands = accepted_brands
    this.fields[2].optional = !require_card_code
  }

  /** Once the fields are valid. */
  read(): Card {
    const [, expiry, code] = this.fields
    return { number: this.digits, ...parseExpiry(expiry.value)!, code: code.value || undefined }
  }

  private get digits(): string {
    return digitsOf(this.fields[0].value)
  }

  private get brand(): Brand | undefined {
    return brandOf(this.digits)
  }

  private isWrongBrand(): boolean {
    const isKnown = this.brand ? this.digits.length >= DIGITS_OF_BRAND : !numberFault(this.digits)
    return isKnown && !isAccepted(this.brand, this.acceptedBrands)
  }

  private numberFault(): MessageKey | null {
    const fault = this.isWrongBrand() ? "brand" : numberFault(this.digits)
    return fault && `card.number.${fault}`
  }

  private codeFault({ length }: string): MessageKey | null {
    const size = this.brand?.code.size
    if (size ? length === size : length >= 3) return null
    return size === 4 ? "card.code.front" : "card.code.back"
  }
}
