import { html } from "../form/dom"
import { Field, textInput } from "../form/field"
import type { Phrases } from "./phrases"
import type { Address, AddressField } from "./types"

const AUTOFILL: Record<AddressField, string> = {
  first_name: "given-name",
  last_name: "family-name",
  company: "organization",
  phone: "tel",
  address_1: "address-line1",
  address_2: "address-line2",
  city: "address-level2",
  province: "address-level1",
  postal_code: "postal-code",
  country_code: "country",
}
const OPTIONAL = ["company", "phone", "address_2"]
const OPTIONAL_ABROAD = ["province", "postal_code"]

/** A delivery or billing address. The server says whether its state and ZIP code fit. */
export class AddressFields {
  readonly root: HTMLElement
  readonly fields: Field[]

  constructor(words: Phrases, use: "shipping" | "billing", given: Address, countries: string[]) {
    const options = countries
      .map((code) => html("option", { value: code.toLowerCase() }, words.country(code)))
      .sort((one, other) => one.text.localeCompare(other.text))
    const country = html("select", { autocomplete: `${use} country` }, ...options)

    this.fields = (Object.entries(AUTOFILL) as [AddressField, string][]).map(([name, token]) => {
      const attributes = { autocomplete: `${use} ${token}`, maxlength: "200" }
      const control = name === "country_code" ? country : textInput(attributes)
      control.value = given[name] ?? ""
      const field = new Field(words, {
        name: `address.${name}`,
        control,
        optional: OPTIONAL.includes(name),
        fault: (text) => (text ? null : "address.missing"),
      })
      if (OPTIONAL_ABROAD.includes(name)) {
        country.addEventListener("change", () => (field.optional = country.value !== "us"))
      }
      return field
    })
    if (!country.value) country.value = countries.length === 1 ? options[0]!.value : "us"
    country.dispatchEvent(new Event("change"))
    this.root = html("div", { class: "fields" }, ...this.fields.map(({ root }) => root))
  }

  read(): Address {
    const typed = this.fields.map(({ name, value }) => [name.replace("address.", ""), value])
    return Object.fromEntries(typed) as Address
  }
}
