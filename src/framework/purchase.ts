import type { BigNumberInput } from "@medusajs/framework/types"
import { locate, type Place } from "../places"

export const ADDRESS_FIELDS = [
  "first_name",
  "last_name",
  "company",
  "address_1",
  "address_2",
  "city",
  "province",
  "postal_code",
  "country_code",
  "phone",
] as const

export const TOTALS = [
  "total",
  "tax_total",
  "item_total",
  "item_tax_total",
  "shipping_total",
  "shipping_tax_total",
] as const

export type PostalAddress = Partial<Record<(typeof ADDRESS_FIELDS)[number], string | null>>

/** What a cart and an order have in common, as far as the gateway cares. */
export interface Purchase extends Record<(typeof TOTALS)[number], BigNumberInput> {
  email: string | null
  customer_id: string | null
  region_id: string | null
  currency_code: string
  billing_address?: PostalAddress | null
  shipping_address?: PostalAddress | null
  items: {
    id: string
    title: string
    variant_id: string | null
    variant_title: string | null
    requires_shipping: boolean
    unit_price: BigNumberInput
    quantity: BigNumberInput
  }[]
}

export type Addressed = Pick<Purchase, "billing_address" | "shipping_address">

export function fullNameOf(address: PostalAddress | null | undefined): string {
  return [address?.first_name, address?.last_name].filter(Boolean).join(" ")
}

export function locateAddress(address: PostalAddress | null | undefined): Place {
  const { country_code, province, postal_code, city } = address ?? {}
  return locate({ country: country_code, state: province, zip: postal_code, city })
}

/** The shipping address stands for the payer only where there is no other: it may be a gift's. */
export function billingOf({
  billing_address,
  shipping_address,
}: Addressed): Purchase["billing_address"] {
  // Medusa gives a cart an address that holds only a country, which is nobody's.
  const { address_1, address_2, city, province, postal_code } = billing_address ?? {}
  const lines = [fullNameOf(billing_address), address_1, address_2, city, province, postal_code]
  return lines.some((line) => line?.trim())
    ? billing_address
    : (shipping_address ?? billing_address)
}

/** The recipient's phone is the payer's only if they have the same name. */
export function payerPhoneOf(purchase: Addressed): string | null | undefined {
  const { billing_address, shipping_address } = purchase
  const isOnePerson =
    fullNameOf(billingOf(purchase)).toLowerCase() === fullNameOf(shipping_address).toLowerCase()
  return billing_address?.phone || (isOnePerson ? shipping_address?.phone : undefined)
}
