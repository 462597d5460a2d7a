import type {
  BigNumberInput,
  CalculateShippingOptionPriceDTO,
  MedusaContainer,
} from "@medusajs/framework/types"
import { decorateCartTotals, MathBN, Modules, QueryContext } from "@medusajs/framework/utils"
import type { Contents, RecurringLine } from "../../modules/first-data/models/schedule"
import { toCents } from "../amounts"
import { refused } from "../errors"
import { readOne, under } from "../medusa/read"
import { groupByPlan, offerText, planKey, planLines, termsOf } from "../rules/agreement"
import type { Agreement, Offer } from "../rules/agreement"
import { consentId } from "../rules/consent"
import { dayOf } from "../rules/dates"
import { servicesOf } from "../services"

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

/** What a cart's plans would charge later, or null if it has none. */
export async function readAgreement(
  container: MedusaContainer,
  id: string,
): Promise<Agreement | null> {
  const services = servicesOf(container)
  const { first_data } = services
  const lines = await container
    .resolve(Modules.CART)
    .listLineItems({ cart_id: id }, { select: ["variant_id"] })
  const plans = await first_data.plans.ofVariants(lines.map(({ variant_id }) => variant_id))
  const cart = plans.length ? await readOne<Cart>(services, "cart", CART_FIELDS, { id }) : undefined
  if (!cart) return null

  const settings = await first_data.settings.read()
  const offers: Offer[] = []
  for (const { plan, items } of groupByPlan(cart.items, plans)) {
    const contents: Contents = {
      items: items.map((item) => ({
        ...recurring(item, ITEM_FIELDS),
        quantity: Number(item.quantity),
        unit_price: MathBN.convert(item.unit_price).toFixed(),
      })),
      shipping_methods: await shippingFor(container, cart, items),
    }
    const title = items
      .map(({ title, quantity }) =>
        Number(quantity) === 1 ? title : `${Number(quantity)} × ${title}`,
      )
      .sort()
      .join(", ")
    const [amount, terms] = [toCents(totalOfContents(contents)), termsOf(plan, dayOf(new Date()))]
    if (amount <= 0)
      throw refused(`${title} has a plan, but no price to charge.`, "plan_without_price")
    const text = offerText(title, amount, terms, settings)
    offers.push({ plan_key: planKey(plan), title, amount, terms, contents, text })
  }
  const words = offers.map(({ text }) => text).join("\n")
  return { id: consentId(id, words), offers, lines: planLines(cart.items, plans) }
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
