import { isLicenseNumber, routingFault, STATES } from "../check-rules"
import type { Check, Checkout, Payment } from "../types"
import { BillingFields } from "./billing-fields"
import { checkDrawing } from "./check-drawing"
import { html } from "./dom"
import { digitsInput, Field, textInput, type FieldRules } from "./field"
import type { Wording } from "./wording"

const ACCOUNT_TYPES = ["pc", "ps", "bc", "bs"] as const

function rulesOf(words: Wording): FieldRules[] {
  const stateSelect = (): HTMLSelectElement =>
    html(
      "select",
      { autocomplete: "off" },
      html("option", { value: "" }, words.node("choose")),
      ...STATES.map(({ code, name }) => html("option", { value: code }, name)),
    )
  const accountTypes = ACCOUNT_TYPES.map((value) =>
    html("option", { value }, words.node(`check.account_type.${value}`)),
  )
  return [
    {
      name: "check.routing",
      control: digitsInput(),
      fault: (digits) => {
        const fault = routingFault(digits)
        return fault && `check.routing.${fault}`
      },
      isFinished: (digits) => digits.length >= 9,
    },
    {
      name: "check.account",
      control: digitsInput(),
      fault: (digits) => (/^\d{1,18}$/.test(digits) ? null : "check.account.invalid"),
    },
    { name: "check.account_type", control: html("select", {}, ...accountTypes) },
    {
      name: "check.check_number",
      control: digitsInput(),
      optional: true,
      fault: (digits) => (digits.length <= 6 ? null : "check.check_number.invalid"),
    },
    {
      name: "check.bank_name",
      control: textInput(),
      fault: (name) => (name ? null : "check.bank_name.missing"),
    },
    {
      name: "check.bank_state",
      control: stateSelect(),
      fault: (state) => (state ? null : "check.bank_state.missing"),
    },
    {
      name: "check.license_number",
      control: textInput({ autocapitalize: "characters" }),
      fault: (text) => (isLicenseNumber(text) ? null : "check.license_number.invalid"),
    },
    {
      name: "check.license_state",
      control: stateSelect(),
      fault: (state) => (state ? null : "check.license_state.missing"),
    },
  ]
}

export class CheckFields {
  readonly root: HTMLElement
  readonly fields: Field[]
  private readonly bank: Field[]
  private readonly billing: BillingFields

  constructor(words: Wording) {
    this.bank = rulesOf(words).map((rules) => new Field(words, rules))
    this.billing = new BillingFields(words)
    this.fields = [...this.bank, ...this.billing.fields]
    const roots = this.fields.map(({ root }) => root)
    this.root = html("div", { class: "fields" }, checkDrawing(words), ...roots)
  }

  show({ check }: Checkout): void {
    this.billing.askFor(check?.missing ?? [])
    this.root.classList.toggle("barred", Boolean(check?.obstacle))
  }

  /** Once the fields are valid. */
  read(): Pick<Payment, "check" | "billing"> {
    const filled = this.bank.filter(({ value }) => value)
    const entries = filled.map(({ name, value }) => [name.replace("check.", ""), value])
    return { check: Object.fromEntries(entries) as Check, billing: this.billing.read() }
  }
}
