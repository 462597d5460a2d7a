import type { BigNumberInput, MedusaContainer } from "@medusajs/framework/types"
import { MathBN, Modules } from "@medusajs/framework/utils"
import { readOne, under } from "../../framework"
import type { Contents, RecurringLine } from "../../modules/first-data/models/schedule"
import { quoteDelivery, TAX_PROVIDER_ID, taxServicesOf } from "../../quotes"
import { billingOf, ships } from "../rules"
import { shippingFor, type Destination } from "./plan-shipping"
import { servicesOf, type Services } from "./services"

const ITEM_FIELDS = [
  ...["title", "subtitle", "thumbnail", "requires_shipping", "is_discountable", "is_tax_inclusive"],
  ...["product_id", "product_title", "product_handle", "product_type", "product_type_id"],
  ...["variant_id", "variant_title", "variant_sku", "variant_barcode", "metadata"],
]
const METHOD_FIELDS = ["name", "description", "shipping_option_id", "data", "is_tax_inclusive"]
const TAX_FIELDS = ["code", "rate", "description", "provider_id", "tax_rate_id", "data"]

interface CartItem extends RecurringLine {
  variant_id: string
  title: string
  quantity: number
  unit_price: BigNumberInput
}

interface Cart extends Destination {
  items: CartItem[]
  shipping_methods: (RecurringLine & { name: string; amount: BigNumberInput })[]
}

const CART_FIELDS = [
  ...["id", "currency_code", "region_id", "customer_id", "email", "total"],
  ...["shipping_address.*", "billing_address.*"],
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
  const items = cartItems.map((item) => ({
    ...recurring(item, ITEM_FIELDS),
    quantity: Number(item.quantity),
    unit_price: MathBN.convert(item.unit_price).toFixed(),
  }))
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
  to: Destination,
  contents: Contents,
): Promise<Contents> {
  return taxContents(container, to, await shippingFor(container, to, contents))
}

/** The contents with the tax that is due there, from whichever provider the store uses. */
export async function taxContents(
  container: MedusaContainer,
  to: Destination,
  contents: Contents,
): Promise<Contents> {
  type Region = { automatic_taxes: boolean }
  const filter = { id: to.region_id ?? "" }
  const region = await readOne<Region>(servicesOf(container), "region", ["automatic_taxes"], filter)
  if (!region?.automatic_taxes && !taxLinesIn(contents).length) return contents
  const taxed =
    region?.automatic_taxes && hasOurTax(contents)
      ? await quoteDelivery(taxServicesOf(container), { ...to, ...contents })
      : await throughTaxModule(container, to, contents)
  const keeping = <T extends RecurringLine>(lines: T[], from: RecurringLine[]): T[] =>
    lines.map((line, at) => ({ ...line, tax_lines: recurring(from[at] ?? line, []).tax_lines }))
  return {
    items: keeping(contents.items, taxed.items),
    shipping_methods: keeping(contents.shipping_methods, taxed.shipping_methods),
  }
}

async function throughTaxModule(
  container: MedusaContainer,
  to: Destination,
  contents: Contents,
): Promise<Contents> {
  const { currency_code, customer_id, email } = to
  const address = ships(contents) ? to.shipping_address : billingOf(to)
  const context = {
    address: { ...address, province_code: address?.province },
    customer: customer_id ? { id: customer_id, email, customer_groups: [] } : undefined,
  }
  const taxed = async <T extends RecurringLine>(line: T, priced: object): Promise<T> => {
    const taxable = { ...line, ...priced, id: "line", currency_code }
    const lines = await container
      .resolve(Modules.TAX)
      .getTaxLines([taxable] as never, context as never)
    const tax_lines = lines.map(({ name, rate_id, ...rest }) => ({
      ...rest,
      description: name,
      tax_rate_id: rate_id,
    }))
    return { ...line, tax_lines }
  }
  return {
    items: await Promise.all(contents.items.map((item) => taxed(item, {}))),
    shipping_methods: await Promise.all(
      contents.shipping_methods.map((method) => taxed(method, { unit_price: method.amount })),
    ),
  }
}
