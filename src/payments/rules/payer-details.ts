import { z } from "zod"
import { billingOf, fullNameOf, locateAddress, payerPhoneOf, type Purchase } from "../../framework"
import { asciiDigits, regionOfZip, zipCode } from "../../places"

const isFilled = (text: string): boolean => /[\p{L}\p{N}]/u.test(text)

/** What TeleCheck must be told of a payer, and whether a value will do. A ZIP code gives the state. */
export const PAYER_DETAILS = {
  name: isFilled,
  address_1: isFilled,
  city: isFilled,
  postal_code: (text) => Boolean(regionOfZip(zipCode(text) ?? "")),
  phone: (text) => asciiDigits(text).replace(/\D/g, "").length >= 10,
  email: (text) => text.length <= 64 && z.regexes.email.test(text),
} satisfies Record<string, (text: string) => boolean>

export type PayerDetail = keyof typeof PAYER_DETAILS
export type PayerDetails = Partial<Record<PayerDetail, string>>

/** What the payer of a check must be asked, because the cart or order does not say. */
export function missingDetails(purchase: Purchase): PayerDetail[] {
  const billing = billingOf(purchase)
  const known = {
    ...billing,
    name: fullNameOf(billing),
    address_1: billing?.address_1 || billing?.address_2,
    phone: payerPhoneOf(purchase),
    email: purchase.email,
  }
  const details = Object.keys(PAYER_DETAILS) as PayerDetail[]
  return details.filter((detail) => !PAYER_DETAILS[detail](known[detail]?.trim() ?? ""))
}

/** Fills the gaps, for one debit. What the purchase does say stands. */
export function withDetails(purchase: Purchase, given: PayerDetails = {}): Purchase {
  const filled = missingDetails(purchase).filter((detail) => given[detail])
  if (!filled.length) return purchase
  const { name, email, ...lines }: PayerDetails = Object.fromEntries(
    filled.map((detail) => [detail, given[detail]]),
  )
  const address = { ...billingOf(purchase), ...lines, ...(name && { first_name: name }) }
  const country_code = address.country_code || "us"
  return {
    ...purchase,
    email: email ?? purchase.email,
    billing_address: { ...address, province: locateAddress(address).state, country_code },
  }
}
