import type { BigNumberInput } from "@medusajs/framework/types"
import { notFound } from "../errors"
import type { Services } from "../services"
import { readOne, under } from "./read"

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

const TOTALS = [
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
    unit_price: BigNumberInput
    quantity: BigNumberInput
  }[]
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

export async function readPayable(services: Services, collectionId: string): Promise<Payable> {
  const filter = { payment_collection_id: collectionId }
  const [cart, order] = await Promise.all([
    readOne<{ cart_id: string }>(services, "cart_payment_collection", ["cart_id"], filter),
    readOne<{ order_id: string }>(services, "order_payment_collection", ["order_id"], filter),
  ])
  const [cartId, orderId] = [cart?.cart_id ?? null, order?.order_id ?? null]
  return { collectionId, cartId, orderId, scope: cartId ?? orderId ?? collectionId }
}

export async function readPurchase(
  services: Services,
  entity: "cart" | "order",
  id: string,
): Promise<Purchase> {
  const fields = [
    "email",
    "customer_id",
    "region_id",
    "currency_code",
    ...TOTALS,
    ...under("billing_address", ADDRESS_FIELDS),
    ...under("shipping_address", ADDRESS_FIELDS),
    "items.*",
  ]
  const purchase = await readOne<Purchase>(services, entity, fields, { id })
  if (!purchase) throw notFound(entity)
  return purchase
}

export async function readOrderIdOfCart(
  services: Services,
  cartId: string,
): Promise<string | null> {
  const link = await readOne<{ order_id: string }>(services, "order_cart", ["order_id"], {
    cart_id: cartId,
  })
  return link?.order_id ?? null
}

export async function readCartIdOfOrder(
  services: Services,
  order_id: string,
): Promise<string | null> {
  const link = await readOne<{ cart_id: string }>(services, "order_cart", ["cart_id"], { order_id })
  return link?.cart_id ?? null
}
