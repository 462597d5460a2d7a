import type { BigNumberInput } from "@medusajs/framework/types"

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

export type Address = Partial<Record<(typeof ADDRESS_FIELDS)[number], string | null>>

/** What a cart and an order have in common, as far as the gateway cares. */
export interface Purchase extends Record<(typeof TOTALS)[number], BigNumberInput> {
  email: string | null
  customer_id: string | null
  region_id: string | null
  currency_code: string
  billing_address?: Address | null
  shipping_address?: Address | null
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

export type Shopper = Pick<Purchase, "email" | "customer_id">

export function isSameShopper(one: Shopper, other: Shopper | undefined): boolean {
  if (one.customer_id && one.customer_id === other?.customer_id) return true
  return Boolean(one.email) && one.email?.toLowerCase() === other?.email?.toLowerCase()
}

/** A payment collection, with what it pays for. */
export interface Payable {
  collectionId: string
  cartId: string | null
  /** During completion this is the new order, which a decline rolls back. */
  orderId: string | null
  /** The ledger's scope. */
  scope: string
}
