import type { BigNumberInput, MedusaContainer } from "@medusajs/framework/types"
import { MathBN } from "@medusajs/framework/utils"
import { errors } from "../../errors"
import { readOne, under } from "../../framework"
import type { Contents, RecurringLine } from "../../modules/first-data/models/subscription"
import { readTaxedCountries, TAX_FIELDS, TAX_PROVIDER_ID, taxServicesOf } from "../../quotes"
import { servicesOf, type Services } from "../medusa"
import type { PlanBuyer } from "./plan-cart"
import { shippingFor } from "./plan-shipping"
import { ourTaxLinesFor, providerTaxLinesFor } from "./plan-tax"
import { ships } from "./rules/contents"

const PRODUCT_FIELDS = ["product_id", "product_title", "product_handle", "product_type"]
const VARIANT_FIELDS = ["variant_id", "variant_title", "variant_sku", "variant_barcode"]
const DISPLAY_FIELDS = ["title", "subtitle", "thumbnail", "metadata"]
const PRICING_FIELDS = [
  "product_type_id",
  "requires_shipping",
  "is_discountable",
  "is_tax_inclusive",
]
const ITEM_FIELDS = [...PRODUCT_FIELDS, ...VARIANT_FIELDS, ...DISPLAY_FIELDS, ...PRICING_FIELDS]
const METHOD_FIELDS = ["name", "description", "shipping_option_id", "data", "is_tax_inclusive"]

interface CartItem extends RecurringLine {
  variant_id: string
  title: string
  quantity: number
  unit_price: BigNumberInput
}

interface Cart extends PlanBuyer {
  total: BigNumberInput
  items: CartItem[]
  shipping_methods: (RecurringLine & { name: string; amount: BigNumberInput })[]
}

const CART_FIELDS = [
  "id",
  "currency_code",
  "locale",
  "region_id",
  "sales_channel_id",
  "customer_id",
  "email",
  "total",
  "shipping_address.*",
  "billing_address.*",
  ...under("items", ["*", "tax_lines.*"]),
  ...under("shipping_methods", ["*", "tax_lines.*"]),
]

function pick<T extends object>(from: T, fields: string[]): T {
  return Object.fromEntries(Object.entries(from).filter(([key]) => fields.includes(key))) as T
}

/** Without the line's adjustments: a discount is for the first order only. */
function recurring<T extends RecurringLine>(line: T, fields: string[]): T {
  return { ...pick(line, fields), tax_lines: line.tax_lines.map((tax) => pick(tax, TAX_FIELDS)) }
}

export function recurringItem(item: CartItem): Contents["items"][number] {
  return {
    ...recurring(item, ITEM_FIELDS),
    quantity: Number(item.quantity),
    unit_price: MathBN.convert(item.unit_price).toFixed(),
  }
}

const taxLinesIn = ({ items, shipping_methods }: Contents): RecurringLine["tax_lines"] =>
  [...items, ...shipping_methods].flatMap(({ tax_lines }) => tax_lines)

const hasOurTax = (contents: Contents): boolean =>
  taxLinesIn(contents).some(({ provider_id }) => provider_id === TAX_PROVIDER_ID)

export function readPlanCart(services: Services, id: string): Promise<Cart | undefined> {
  return readOne<Cart>(services, "cart", CART_FIELDS, { id })
}

/** What each later payment for these items of a cart is for, as if they were all that it held. */
export async function contentsOf(
  container: MedusaContainer,
  cart: Cart,
  cartItems: CartItem[],
): Promise<Contents> {
  const items = cartItems.map(recurringItem)
  const shipping_methods = cart.shipping_methods.map((method) => ({
    ...recurring(method, METHOD_FIELDS),
    amount: MathBN.convert(method.amount).toFixed(),
  }))
  const contents = await shippingFor(container, cart, { items, shipping_methods })
  // Our tax on one line can depend on the others, which the plan leaves behind.
  return hasOurTax(contents) ? taxContents(container, cart, contents) : contents
}

/** The contents with the shipping and tax that a cart of them would have there. */
export async function priceContents(
  container: MedusaContainer,
  buyer: PlanBuyer,
  contents: Contents,
): Promise<Contents> {
  const shipped = await shippingFor(container, buyer, contents)
  // Items that have moved to another shipping profile do not ship for free.
  const [method] = contents.shipping_methods
  if (method && ships(contents) && !shipped.shipping_methods.length)
    throw errors.planHasNoShipping(method.name)
  return taxContents(container, buyer, shipped)
}

/** The contents with the tax that is due there, from whichever provider the store uses. */
export async function taxContents(
  container: MedusaContainer,
  buyer: PlanBuyer,
  contents: Contents,
): Promise<Contents> {
  type Region = { automatic_taxes: boolean }
  const filter = { id: buyer.region_id ?? "" }
  const region = await readOne<Region>(servicesOf(container), "region", ["automatic_taxes"], filter)
  if (!region?.automatic_taxes && !taxLinesIn(contents).length) return contents
  // The store may have changed its provider since.
  const countries = await readTaxedCountries(taxServicesOf(container))
  const isOurs = hasOurTax(contents)
    ? countries.length > 0
    : countries.includes(buyer.shipping_address?.country_code ?? "")
  const taxLines =
    region?.automatic_taxes && isOurs
      ? await ourTaxLinesFor(container, buyer, contents)
      : await providerTaxLinesFor(container, buyer, contents)
  const withTax = <T extends RecurringLine>(
    line: T,
    lines: RecurringLine["tax_lines"] = [],
  ): T => ({
    ...line,
    tax_lines: lines.map((tax) => pick(tax, TAX_FIELDS)),
  })
  return {
    items: contents.items.map((item, at) => withTax(item, taxLines.items[at])),
    shipping_methods: contents.shipping_methods.map((method, at) =>
      withTax(method, taxLines.shipping_methods[at]),
    ),
  }
}
