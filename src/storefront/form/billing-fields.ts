import { digitsOf } from "../card-rules"
import type { Billing } from "../types"
import { Field, textInput } from "./field"
import type { Wording } from "./wording"

type Name = keyof Billing
type Rule = [attributes: Record<string, string>, isValid: (text: string) => boolean]

const isFilled = (text: string): boolean => text !== ""

const RULES: Record<Name, Rule> = {
  name: [{ autocomplete: "billing name" }, isFilled],
  address_1: [{ autocomplete: "billing address-line1" }, isFilled],
  city: [{ autocomplete: "billing address-level2" }, isFilled],
  postal_code: [
    { autocomplete: "billing postal-code", inputmode: "numeric", dir: "ltr" },
    (text) => [5, 9].includes(digitsOf(text).length),
  ],
  phone: [{ autocomplete: "billing tel", type: "tel" }, (text) => digitsOf(text).length >= 10],
  email: [{ autocomplete: "billing email", type: "email" }, (text) => /^\S+@\S+\.\S+$/.test(text)],
}

/** What TeleCheck needs to know of the payer. Each is asked for only if the cart lacks it. */
export class BillingFields {
  readonly fields: Field[]
  private readonly named: [Name, Field][]

  constructor(words: Wording) {
    this.named = (Object.entries(RULES) as [Name, Rule][]).map(([name, [attributes, isValid]]) => [
      name,
      new Field(words, {
        name: `billing.${name}`,
        control: textInput(attributes),
        fault: (text) => (isValid(text) ? null : `billing.${name}.invalid`),
      }),
    ])
    this.fields = this.named.map(([, field]) => field)
  }

  askFor(missing: Name[]): void {
    for (const [name, { root }] of this.named) root.hidden = !missing.includes(name)
  }

  read(): Billing | undefined {
    const asked = this.named.filter(([, { root }]) => !root.hidden)
    if (!asked.length) return undefined
    return Object.fromEntries(asked.map(([name, { value }]) => [name, value]))
  }
}
