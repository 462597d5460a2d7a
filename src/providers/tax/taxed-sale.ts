import type {
  ItemTaxCalculationLine,
  ShippingTaxCalculationLine,
  TaxCalculationContext,
} from "@medusajs/framework/types"
import { ORDER_LINE_ID } from "../../internals"
import { typedAddressOf, findOwner, readSale, SaleTax, taxPlace } from "../../quotes"
import { ABROAD_LINE_ID, untaxed, withGiftCards, withHandovers } from "../../quotes"
import type { MedusaAddress, Sale, SaleItem, SaleMethod, TaxServices } from "../../quotes"

interface SaleRead {
  known: Sale
  tax: SaleTax
}

/** Medusa asks about the items and then the shipping with one context, and one read serves both. */
const readForItems = new WeakMap<TaxCalculationContext, SaleRead>()

export function shippingAddressOf({ address }: TaxCalculationContext): MedusaAddress {
  return { ...address, province: address.province_code }
}

/**
 * The tax of the cart or the order that these lines belong to, or else of them alone. Nothing for a
 * product listing, which has no ZIP code, nor for another country: Medusa's own rates apply.
 */
export async function readSaleTax(
  services: TaxServices,
  itemLines: ItemTaxCalculationLine[],
  shippingLines: ShippingTaxCalculationLine[],
  context: TaxCalculationContext,
): Promise<SaleTax | undefined> {
  const itemIds = itemLines.map(({ line_item }) => line_item.id)
  const methodIds = shippingLines.map(({ shipping_line }) => shipping_line.id)
  if (!itemIds.length && !methodIds.length) return undefined
  if ([...itemIds, ...methodIds].includes(ABROAD_LINE_ID)) return undefined
  const earlier = itemIds.length ? undefined : takeEarlierRead(context, methodIds)
  const known = earlier?.known ?? (await readOwner(services, itemIds, methodIds, context))

  const shipping_address = shippingAddressOf(context)
  const isUsAddress =
    shipping_address.postal_code && taxPlace(typedAddressOf(shipping_address)).kind !== "foreign"
  if (!known && !isUsAddress) return undefined

  const base = known ?? {
    currency_code: "usd",
    customer_id: context.customer?.id,
    locale: context.locale,
    // Shipping that is asked about alone is taken to carry ordinary goods.
    items: itemLines.length ? [] : [ORDINARY_GOODS],
    shipping_methods: [],
  }
  const asked = itemLines.map(itemOf)
  const isOrders = ORDER_LINE_ID.test(itemIds[0] ?? "")
  const sale = untaxed({
    ...base,
    shipping_address,
    items: withRequested(base.items, isOrders ? await withGiftCards(services, asked) : asked),
    shipping_methods: withRequested(base.shipping_methods, shippingLines.map(methodOf)),
  })
  if (earlier) return earlier.tax.for(sale)
  const addsMethod = sale.shipping_methods.length > base.shipping_methods.length
  const tax = await SaleTax.of(services, addsMethod ? await withHandovers(services, sale) : sale)
  if (known && itemIds.length) readForItems.set(context, { known, tax })
  return tax
}

async function readOwner(
  services: TaxServices,
  itemIds: string[],
  methodIds: string[],
  context: TaxCalculationContext,
): Promise<Sale | undefined> {
  const others = (context.shipping_methods ?? []).map(({ id }) => id)
  const owner = await findOwner(services, itemIds, [...methodIds, ...others])
  return owner && readSale(services, owner)
}

/** What was read for the items, if it has all of these shipping methods. */
function takeEarlierRead(context: TaxCalculationContext, ids: string[]): SaleRead | undefined {
  const read = readForItems.get(context)
  readForItems.delete(context)
  const knownIds = read?.known.shipping_methods.map(({ id }) => id) ?? []
  return ids.every((id) => knownIds.includes(id)) ? read : undefined
}

export function taxedItem({ items }: Sale, line: ItemTaxCalculationLine): SaleItem {
  return items.find(({ id }) => id === line.line_item.id) ?? itemOf(line)
}

export function taxedMethod(sale: Sale, line: ShippingTaxCalculationLine): SaleMethod {
  return sale.shipping_methods.find(({ id }) => id === line.shipping_line.id) ?? methodOf(line)
}

/** A line that Medusa asks about is taxed anew, and one that an edit is adding is not there yet. */
function withRequested<T extends SaleItem | SaleMethod>(lines: T[], asked: T[]): T[] {
  const askedIds = new Set(asked.map(({ id }) => id))
  const knownIds = new Set(lines.map(({ id }) => id))
  return [
    ...lines.map((line) => (askedIds.has(line.id) ? { ...line, isSold: false } : line)),
    ...asked.filter(({ id }) => !knownIds.has(id)),
  ]
}

const ORDINARY_GOODS: SaleItem = {
  id: "",
  requires_shipping: true,
  quantity: 1,
  unit_price: 1,
  tax_lines: [],
}

/** Medusa does not say whether it ships, and the shipping address is the one that it gave. */
function itemOf({ line_item }: ItemTaxCalculationLine): SaleItem {
  const { id, product_id, product_type_id, quantity = 1, unit_price = 0 } = line_item
  return { ...ORDINARY_GOODS, id, product_id, product_type_id, quantity, unit_price }
}

function methodOf({ shipping_line }: ShippingTaxCalculationLine): SaleMethod {
  const { id, shipping_option_id, unit_price = 0 } = shipping_line
  return { id, shipping_option_id, amount: unit_price, tax_lines: [] }
}
