import type {
  BigNumberInput,
  CalculateShippingOptionPriceDTO,
  MedusaContainer,
} from "@medusajs/framework/types"
import { decorateCartTotals, MathBN, Modules, QueryContext } from "@medusajs/framework/utils"
import { readOne, refused, under } from "../../framework"
import type { Contents, RecurringLine } from "../../modules/first-data/models/schedule"
import { servicesOf, type Services } from "./services"

const ITEM_FIELDS = [
  ...["title", "subtitle", "thumbnail", "requires_shipping", "is_discountable", "is_tax_inclusive"],
  ...["product_id", "product_title", "product_handle", "product_type", "product_type_id"],
  ...["variant_id", "variant_title", "variant_sku", "variant_barcode", "metadata"],
]
const METHOD_FIELDS = ["name", "description", "shipping_option_id", "data", "is_tax_inclusive"]
const TAX_FIELDS = ["code", "rate", "description", "provider_id", "tax_rate_id"]

interface CartItem extends RecurringLine {
  variant_id: string
  title: string
  quantity: number
  unit_price: BigNumberInput
  original_total: BigNumberInput
  requires_shipping: boolean
  variant?: { product?: { shipping_profile?: { id: string } | null } } | null
}

interface CartMethod extends RecurringLine {
  name: string
  amount: BigNumberInput
  shipping_option_id: string | null
  data: Record<string, unknown> | null
}

interface Cart {
  id: string
  currency_code: string
  region_id: string
  items: CartItem[]
  shipping_methods: CartMethod[]
}

const CART_FIELDS = [
  ...["id", "currency_code", "region_id", "total", "shipping_address.*"],
  ...under("items", ["*", "tax_lines.*", "product.weight", "variant.product.shipping_profile.id"]),
  ...under("items.variant", ["weight", "length", "height", "width"]),
  ...under("shipping_methods", ["*", "tax_lines.*"]),
]

function pick<T extends object>(from: T, fields: string[]): T {
  return Object.fromEntries(Object.entries(from).filter(([key]) => fields.includes(key))) as T
}

/** Without the line's adjustments: a discount is for the first order only. */
function recurring<T extends RecurringLine>(line: T, fields: string[]): T {
  return { ...pick(line, fields), tax_lines: line.tax_lines.map((tax) => pick(tax, TAX_FIELDS)) }
}

export function totalOfContents(contents: Contents): BigNumberInput {
  const cart = { ...structuredClone(contents), currency_code: "usd" }
  return (decorateCartTotals(cart as never) as { total: BigNumberInput }).total
}

export function readPlanCart(services: Services, id: string): Promise<Cart | undefined> {
  return readOne<Cart>(services, "cart", CART_FIELDS, { id })
}

/** What each later payment for these items of a cart is for. */
export async function contentsOf(
  container: MedusaContainer,
  cart: Cart,
  items: CartItem[],
): Promise<Contents> {
  return {
    items: items.map((item) => ({
      ...recurring(item, ITEM_FIELDS),
      quantity: Number(item.quantity),
      unit_price: MathBN.convert(item.unit_price).toFixed(),
    })),
    shipping_methods: await shippingFor(container, cart, items),
  }
}

interface ShippingOption {
  id: string
  price_type: "flat" | "calculated"
  provider_id: string
  shipping_profile_id: string
  data: Record<string, unknown> | null
  calculated_price?: { calculated_amount: number | null } | null
}

/** The cart's shipping choices, priced as if these items were all that it held. */
async function shippingFor(
  container: MedusaContainer,
  cart: Cart,
  planItems: CartItem[],
): Promise<Contents["shipping_methods"]> {
  const { currency_code, region_id } = cart
  const item_total = MathBN.sum(0, ...planItems.map((item) => item.original_total)).toNumber()
  const methods: Contents["shipping_methods"] = []
  for (const method of cart.shipping_methods) {
    const { data } = await servicesOf(container).query.graph({
      entity: "shipping_option",
      fields: [
        "id",
        "price_type",
        "provider_id",
        "shipping_profile_id",
        "data",
        "calculated_price.*",
      ],
      filters: { id: method.shipping_option_id ?? "" },
      context: { calculated_price: QueryContext({ currency_code, region_id, item_total }) },
    })
    const [option] = data as ShippingOption[]
    const items = planItems.filter(
      ({ requires_shipping, variant }) =>
        requires_shipping &&
        (!option || variant?.product?.shipping_profile?.id === option.shipping_profile_id),
    )
    if (!items.length) continue

    let amount: BigNumberInput | undefined =
      option?.calculated_price?.calculated_amount ?? method.amount
    if (option?.price_type === "calculated") {
      const { id, provider_id } = option
      const context = { ...cart, items, item_total }
      const request = {
        id,
        provider_id,
        optionData: option.data ?? {},
        data: method.data ?? {},
        context,
      }
      const [price] = await container
        .resolve(Modules.FULFILLMENT)
        .calculateShippingOptionsPrices([request as unknown as CalculateShippingOptionPriceDTO])
      amount = price?.calculated_amount
    }
    if (amount === undefined) {
      throw refused(
        `${method.name} has no price for the plan's items alone. Choose other shipping.`,
        "no_shipping_rate",
      )
    }
    methods.push({ ...recurring(method, METHOD_FIELDS), amount: MathBN.convert(amount).toFixed() })
  }
  return methods
}
