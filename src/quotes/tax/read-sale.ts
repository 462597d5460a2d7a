import { MathBN } from "@medusajs/framework/utils"
import { readAll, readOne, under } from "../../framework"
import { CART_LINE_ID, ORDER_LINE_ID } from "../../internals"
import { PLACE_FIELDS, type MedusaAddress } from "../address"
import type { Sale, SaleItem, SaleMethod } from "./sale"
import type { TaxServices } from "./services"

/** A cart or an order. */
export interface CartOrOrder {
  entity: "cart" | "order"
  id: string
}

export const TAX_FIELDS = ["code", "rate", "description", "provider_id", "tax_rate_id", "data"]
const ADDRESS_FIELDS = [...PLACE_FIELDS, "address_1", "address_2", "metadata"]
const BUYER_FIELDS = [
  "currency_code",
  "locale",
  "customer_id",
  ...under("shipping_address", ADDRESS_FIELDS),
  ...under("billing_address", ADDRESS_FIELDS),
]
const CART_FIELDS = [
  ...BUYER_FIELDS,
  ...under("items", ["id", "variant_id", "product_id", "product_type_id"]),
  ...under("items", ["requires_shipping", "is_giftcard", "quantity", "unit_price"]),
  ...under("items.tax_lines", TAX_FIELDS),
  ...under("shipping_methods", ["id", "name", "shipping_option_id", "amount"]),
  ...under("shipping_methods.tax_lines", TAX_FIELDS),
]
const CART_RELATIONS = [
  "shipping_address",
  "billing_address",
  "items",
  "items.tax_lines",
  "shipping_methods",
  "shipping_methods.tax_lines",
]

/** An order is read as its open edit, claim or exchange would leave it. */
export async function readSale(
  services: TaxServices,
  { entity, id }: CartOrOrder,
): Promise<Sale | undefined> {
  const sale =
    entity === "cart" ? await readCartSale(services, id) : await readOrderSale(services, id)
  sale?.shipping_methods.sort((a, b) => a.id.localeCompare(b.id))
  return sale && withHandovers(services, sale)
}

/** In one query, because every checkout and most changes of a cart wait for it. */
async function readCartSale({ cart }: TaxServices, id: string): Promise<Sale | undefined> {
  const config = { select: CART_FIELDS, relations: CART_RELATIONS, options: { strategy: "joined" } }
  const [sale]: unknown[] = await cart.listCarts({ id }, config)
  return sale as Sale | undefined
}

interface Previewed {
  actions?: { action: string }[]
}

async function readOrderSale(services: TaxServices, id: string): Promise<Sale | undefined> {
  const fields = [...BUYER_FIELDS, "is_draft_order"]
  const order = await readOne<Sale & { is_draft_order: boolean }>(services, "order", fields, { id })
  if (!order) return undefined
  const preview = (await services.order.previewOrderChange(id)) as unknown as {
    items: (SaleItem & Previewed)[]
    shipping_methods: (SaleMethod & Previewed & { detail?: { return_id?: string | null } })[]
  }
  const isSold = ({ actions = [] }: Previewed): boolean =>
    !order.is_draft_order && !actions.some(({ action }) => /^(ITEM|SHIPPING)_ADD$/.test(action))
  return {
    ...order,
    items: await withGiftCards(
      services,
      preview.items
        .filter((item) => MathBN.gt(item.quantity, 0))
        .map((item) => ({ ...item, isSold: isSold(item) })),
    ),
    shipping_methods: preview.shipping_methods.map((each) => ({
      ...each,
      isSold: isSold(each),
      isReturn: Boolean(each.detail?.return_id),
    })),
  }
}

/** Medusa marks a gift card on a cart's line, and not on one that is added to an order. */
export async function withGiftCards(services: TaxServices, items: SaleItem[]): Promise<SaleItem[]> {
  const id = items.flatMap((item) => item.product_id ?? [])
  if (!id.length) return items
  const cards = await readAll<{ id: string }>(services, "product", ["id"], {
    id,
    is_giftcard: true,
  })
  return items.map((item) =>
    cards.some((card) => card.id === item.product_id) ? { ...item, is_giftcard: true } : item,
  )
}

/** Adds which shipping method carries which item, and where those that are picked up are. */
export async function withHandovers(services: TaxServices, sale: Sale): Promise<Sale> {
  const id = sale.shipping_methods.flatMap((method) => method.shipping_option_id ?? [])
  if (!id.length) return sale
  interface Option {
    id: string
    shipping_profile_id: string
    service_zone?: { fulfillment_set?: { id: string; type: string } }
  }
  const fields = [
    "id",
    "shipping_profile_id",
    ...under("service_zone.fulfillment_set", ["id", "type"]),
  ]
  const [options, items] = await Promise.all([
    readAll<Option>(services, "shipping_option", fields, { id }),
    id.length > 1 ? withProfiles(services, sale.items) : sale.items,
  ])
  const methods = sale.shipping_methods.map(async (method): Promise<SaleMethod> => {
    const option = options.find((each) => each.id === method.shipping_option_id)
    const set = option?.service_zone?.fulfillment_set
    const pickup = set?.type === "pickup" ? await readLocation(services, set.id) : undefined
    return { ...method, pickup, profileId: option?.shipping_profile_id }
  })
  return { ...sale, items, shipping_methods: await Promise.all(methods) }
}

async function withProfiles(services: TaxServices, items: SaleItem[]): Promise<SaleItem[]> {
  type Product = { id: string; shipping_profile?: { id: string } | null }
  const id = items.flatMap((item) => item.product_id ?? [])
  const products = await readAll<Product>(services, "product", ["id", "shipping_profile.id"], {
    id,
  })
  const profiles = new Map(products.map((product) => [product.id, product.shipping_profile?.id]))
  return items.map((item) => ({ ...item, profileId: profiles.get(item.product_id ?? "") }))
}

async function readLocation(services: TaxServices, id: string): Promise<MedusaAddress> {
  type Located = { location?: { address?: MedusaAddress | null } | null }
  const fields = under("location.address", ADDRESS_FIELDS)
  return (
    (await readOne<Located>(services, "fulfillment_set", fields, { id }))?.location?.address ?? {}
  )
}

/**
 * Medusa tells a tax provider of lines, and not whose they are. A line that an edit is adding has
 * no order yet, so the order's other shipping methods are tried too.
 */
export async function findOwner(
  services: TaxServices,
  itemIds: string[],
  methodIds: string[],
): Promise<CartOrOrder | undefined> {
  const [first = ""] = [...itemIds, ...methodIds]
  if (CART_LINE_ID.test(first)) {
    const config = { select: ["cart_id"] }
    const [line] = itemIds.length
      ? await services.cart.listLineItems({ id: first }, config)
      : await services.cart.listShippingMethods({ id: first }, config)
    return line && { entity: "cart", id: line.cart_id }
  }
  if (!ORDER_LINE_ID.test(first)) return undefined

  const item = await readOne<{ order_id: string }>(services, "order_item", ["order_id"], {
    item_id: first,
  })
  if (item) return { entity: "order", id: item.order_id }
  if (!methodIds.length) return undefined
  const filter = { shipping_methods: { shipping_method_id: methodIds } }
  const order = await readOne<{ id: string }>(services, "order", ["id"], filter)
  return order && { entity: "order", id: order.id }
}
