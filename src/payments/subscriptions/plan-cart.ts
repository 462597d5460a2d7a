import { decorateCartTotals } from "@medusajs/framework/utils"
import { readAll, readWithDeleted, under } from "../../framework"
import type { Contents } from "../../modules/first-data/models/subscription"
import type { Services } from "../medusa"
import type { Buyer } from "./rules/snapshot"

/** As much of a cart as tax and shipping depend on, less its lines. */
export type PlanBuyer = Omit<Buyer, "customer" | "display_id"> & { id: string }

interface Variant {
  id: string
  product?: ProfiledProduct
}

interface ProfiledProduct {
  deleted_at?: Date | null
  shipping_profile?: { id: string } | null
}

export interface PlanCartItem {
  requires_shipping?: boolean
  /** Both are missing once the store has erased them. */
  variant?: Variant
  product?: ProfiledProduct | null
}

/** A cart of a plan's items alone, with the fields that Medusa gives a shipping provider. */
export interface PlanCart extends Omit<PlanBuyer, "customer_id" | "email" | "billing_address"> {
  items: PlanCartItem[]
  item_total: number
  total: number
}

const VARIANT_FIELDS = [
  "id",
  "weight",
  "length",
  "height",
  "width",
  "material",
  ...under("product", ["id", "deleted_at", "weight", "collection_id", "categories.id", "tags.id"]),
  "product.shipping_profile.id",
]
/** What a cart's line has, and a plan does not store. */
const LINE_FIELDS = [
  "id",
  "cart_id",
  "variant_id",
  "variant_option_values",
  "product_description",
  "product_subtitle",
  "product_collection",
  "is_giftcard",
]

export async function readCartOfPlan(
  services: Services,
  buyer: PlanBuyer,
  contents: Contents,
): Promise<PlanCart> {
  const id = contents.items.map(({ variant_id }) => variant_id)
  const [variants, lines] = await Promise.all([
    readVariants(services, id),
    readAll<{ variant_id: string }>(services, "line_item", LINE_FIELDS, { cart_id: buyer.id }),
  ])
  const items = contents.items.map((item) => {
    const variant = variants.find(({ id }) => id === item.variant_id)
    const line = lines.find(({ variant_id }) => variant_id === item.variant_id)
    const unit_price = Number(item.unit_price)
    const product = variant?.product
    // A later payment has none of the checkout's discounts.
    return { id: item.variant_id, ...line, ...item, unit_price, variant, product, adjustments: [] }
  })

  const { currency_code } = buyer
  const cart = { currency_code, items, shipping_methods: contents.shipping_methods }
  // Through JSON, because Medusa writes its totals into what it is given, and as BigNumbers.
  const totaled = asJson<PlanCart>(decorateCartTotals(asJson(cart)))
  return {
    id: buyer.id,
    locale: buyer.locale,
    currency_code,
    region_id: buyer.region_id,
    sales_channel_id: buyer.sales_channel_id,
    shipping_address: buyer.shipping_address,
    items: totaled.items,
    item_total: totaled.item_total,
    total: totaled.total,
  }
}

/** Medusa keeps a deleted variant's weight. Asked for those, it would give a live one's old links too. */
async function readVariants(services: Services, id: string[]): Promise<Variant[]> {
  const live = await readAll<Variant>(services, "variant", VARIANT_FIELDS, { id })
  const deletedIds = id.filter((each) => !live.some((variant) => variant.id === each))
  if (!deletedIds.length) return live
  return [
    ...live,
    ...(await readWithDeleted<Variant>(services, "variant", VARIANT_FIELDS, deletedIds)),
  ]
}

function asJson<T>(value: unknown): T {
  return JSON.parse(JSON.stringify(value))
}
