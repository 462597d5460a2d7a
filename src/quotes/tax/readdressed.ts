import type { BigNumberInput } from "@medusajs/framework/types"
import { readOne, under } from "../../framework"
import type { TypedAddress } from "../../places"
import { PLACE_FIELDS, taxPlace, taxPlaceName, typedAddressOf } from "../address"
import type { MedusaAddress } from "../address"
import { TAX_PROVIDER_ID } from "../provider-ids"
import { readSale } from "./read-sale"
import { changeOf, type TaxChange, type TaxReview } from "./review"
import type { Sale, SaleItem } from "./sale"
import { SaleTax } from "./sale-tax"
import type { TaxServices } from "./services"
import { addressOfItem, goodsOf } from "./taxed-address"

/** A placed order with goods that are now going to another place than they were taxed for. */
export interface Readdressed {
  sale: Sale
  items: MovedItem[]
}

interface MovedItem {
  item: SaleItem
  /** Its new place, such as "OR 97201". */
  place: string
  /** The share of its units that goes there. The rest has left for an earlier address. */
  share: number
}

interface Fulfillment {
  requires_shipping: boolean
  shipped_at: unknown
  delivered_at: unknown
  canceled_at: unknown
  delivery_address: MedusaAddress | null
  items: { line_item_id: string | null; quantity: BigNumberInput }[]
}

interface OrderStatus {
  is_draft_order: boolean
  canceled_at: unknown
  fulfillments: (Fulfillment | null)[]
}

const STATUS_FIELDS = [
  "is_draft_order",
  "canceled_at",
  ...under("fulfillments", ["requires_shipping", "shipped_at", "delivered_at", "canceled_at"]),
  ...under("fulfillments.delivery_address", PLACE_FIELDS),
  ...under("fulfillments.items", ["line_item_id", "quantity"]),
]

const nameOf = (address: TypedAddress): string => taxPlaceName(taxPlace(address))

/** Asks for no rate. A draft is left out, because it is taxed again on every change. */
export async function readReaddressed(
  services: TaxServices,
  id: string,
): Promise<Readdressed | undefined> {
  const order = await readOne<OrderStatus>(services, "order", STATUS_FIELDS, { id })
  if (!order || order.is_draft_order || order.canceled_at) return undefined
  const sale = await readSale(services, { entity: "order", id })
  const items = (sale?.items ?? []).flatMap((item): MovedItem[] => {
    const [line] = item.tax_lines
    const place = nameOf(addressOfItem(sale!, item))
    const isTaxedByUs = item.isSold && !item.is_giftcard && line?.provider_id === TAX_PROVIDER_ID
    if (!isTaxedByUs || line.data?.place === place) return []
    const share = 1 - unitsSentElsewhere(order, item, place) / Number(item.quantity)
    return share > 0 ? [{ item, place, share }] : []
  })
  return sale && items.length ? { sale, items } : undefined
}

function unitsSentElsewhere(order: OrderStatus, item: SaleItem, place: string): number {
  const hasLeft = (each: Fulfillment): boolean =>
    !each.canceled_at && Boolean(each.shipped_at ?? each.delivered_at ?? !each.requires_shipping)
  const sent = order.fulfillments
    .flatMap((each) => (each && hasLeft(each) ? [each] : []))
    .filter(({ delivery_address }) => nameOf(typedAddressOf(delivery_address)) !== place)
    .flatMap(({ items }) => items.filter(({ line_item_id }) => line_item_id === item.id))
    .reduce((units, { quantity }) => units + Number(quantity), 0)
  // A fulfillment counts the parts of a kit, and the order counts kits.
  return Math.min(sent, Number(item.detail?.fulfilled_quantity ?? sent))
}

/** The tax lines that the order would have at its new address. Throws where there is no rate. */
export async function reviewReaddressed(
  services: TaxServices,
  { sale, items }: Readdressed,
): Promise<TaxReview> {
  const movedOf = ({ id }: SaleItem): MovedItem | undefined =>
    items.find(({ item }) => item.id === id)
  const tax = await SaleTax.of(services, {
    ...sale,
    items: sale.items.map((item) => ({ ...item, isSold: !movedOf(item) })),
  })
  const ofItem = async ({ item, share }: MovedItem): Promise<TaxChange> => {
    const line = await tax.ofItem(item)
    const [old] = item.tax_lines
    const oldRate = old?.data?.unshipped_rate ?? Number(old?.rate)
    const rate = Number(old?.rate) + (line.rate - oldRate) * share
    const mean = { ...line, rate, data: { ...line.data, unshipped_rate: line.rate } }
    return changeOf("item", item, [share < 1 ? mean : line])
  }
  // Shipping that has carried something to the old address keeps its tax.
  const methods = sale.shipping_methods
    .filter((method) => method.isSold && !method.isReturn)
    .filter((method) =>
      goodsOf(sale, method).every((item) => item.is_giftcard || movedOf(item)?.share === 1),
    )
  const changes = await Promise.all([
    ...items.map(ofItem),
    ...methods.map(async (method) => changeOf("shipping", method, [await tax.ofMethod(method)])),
  ])
  return { changes, gap: tax.gap }
}
