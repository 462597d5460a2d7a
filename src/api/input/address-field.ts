import { z } from "zod"
import { locateAddress, type PostalAddress } from "../../framework"
import { looksLikeCardNumber } from "../../gateway"
import { countryCode } from "../../places"

const PROBLEMS = {
  province: "Enter a US state, such as TX or Texas.",
  postal_code: "Enter a ZIP code of five digits that belongs to the state.",
  country_code: "Enter a country, such as US.",
}

const line = z
  .string("Enter text.")
  .trim()
  .max(200, "Use at most 200 characters.")
  .regex(/^[^\p{Cc}\p{Cs}]*$/u, "Use one line of plain text.")
const plain = line.refine((text) => !looksLikeCardNumber(text), "This looks like a card number.")
const required = plain.min(1, "Fill this in.")
const orNull = (field: z.ZodString): z.ZodType<string | null> =>
  field.nullish().transform((text) => text || null)

/** An address in Medusa's fields. Others, such as the id of one from an address book, are dropped. */
export const addressField: z.ZodType<PostalAddress> = z
  .object({
    first_name: required,
    last_name: required,
    company: orNull(plain),
    address_1: required,
    address_2: orNull(plain),
    city: required,
    province: orNull(plain),
    postal_code: orNull(plain),
    country_code: required,
    // A long foreign number can pass a card's check digit.
    phone: orNull(line.refine((text) => text.startsWith("+") || !looksLikeCardNumber(text))),
  })
  .transform((address, context) => {
    const { country_code, province } = address
    const place = locateAddress(address)
    const { country, state, zip } = place.problems
    const field = country ? "country_code" : state ? "province" : zip && "postal_code"
    if (field) context.addIssue({ code: "custom", path: [field], message: PROBLEMS[field] })
    return {
      ...address,
      province: province ?? place.state,
      country_code: (countryCode(country_code) ?? place.country)?.toLowerCase(),
    }
  })
