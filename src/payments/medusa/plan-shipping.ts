import type {
  BigNumberInput,
  CalculateShippingOptionPriceDTO,
  MedusaContainer,
} from "@medusajs/framework/types"
import { MathBN, Modules, QueryContext } from "@medusajs/framework/utils"
import { readAll, refused, under } from "../../framework"
import type { Contents } from "../../modules/first-data/models/schedule"
import { totalOfContents, type Buyer } from "../rules"
import { servicesOf } from "./services"

type Buying = "customer_id" | "email" | "region_id" | "currency_code"

/** As much of a cart as tax and shipping depend on, less its lines. */
export interface Destination extends Pick<Buyer, Buying | "shipping_address" | "billing_address"> {
  id: string
}

interface Variant {
  id: string
  product?: { shipping_profile?: { id: string } | null } | null
}

interface ShippingOption {
  id: string
  price_type: "flat" | "calculated"
  provider_id: string
  shipping_profile_id: string
  data: Record<string, unknown> | null
  calculated_price?: { calculated_amount: number | null } | null
}

const VARIANT_FIELDS = [
  ...["id", "weight", "length", "height", "width"],
  ...under("product", ["weight", "shipping_profile.id"]),
]
const OPTION_FIELDS = [
  ...["id", "price_type", "provider_id", "shipping_profile_id", "data"],
  "calculated_price.*",
]

/** The contents with each shipping method that carries any of them, at its price for that place. */
export async function shippingFor(
  container: MedusaContainer,
  to: Destination,
  { items, shipping_methods }: Contents,
): Promise<Contents> {
  const services = servicesOf(container)
  const { currency_code, region_id } = to
  const item_total = MathBN.convert(totalOfContents({ items, shipping_methods: [] })).toNumber()
  const ids = items.map(({ variant_id }) => variant_id)
  const variants = await readAll<Variant>(services, "variant", VARIANT_FIELDS, { id: ids })
  const lines = items.map((item) => {
    const variant = variants.find(({ id }) => id === item.variant_id)
    return {
      ...item,
      variant,
      product: variant?.product,
      requires_shipping: item.requires_shipping,
    }
  })

  const methods: Contents["shipping_methods"] = []
  for (const method of shipping_methods) {
    const { data } = await services.query.graph({
      entity: "shipping_option",
      fields: OPTION_FIELDS,
      filters: { id: (method.shipping_option_id as string | null) ?? "" },
      context: { calculated_price: QueryContext({ currency_code, region_id, item_total }) },
    })
    const [option] = data as ShippingOption[]
    // What has been deleted since the checkout still ships as it did.
    const carried = lines.filter(
      ({ requires_shipping, product }) =>
        requires_shipping &&
        (!option || !product || product.shipping_profile?.id === option.shipping_profile_id),
    )
    if (!carried.length) continue
    const cart = { ...to, items: carried, item_total }
    const amount = option ? await priceOfOption(container, option, method, cart) : method.amount
    if (amount === undefined) {
      throw refused(
        `${method.name} has no price for the plan's items alone at this address.`,
        "no_shipping_rate",
      )
    }
    methods.push({ ...method, amount: MathBN.convert(amount).toFixed() })
  }
  return { items, shipping_methods: methods }
}

async function priceOfOption(
  container: MedusaContainer,
  { id, provider_id, price_type, data, calculated_price }: ShippingOption,
  method: Contents["shipping_methods"][number],
  context: Destination,
): Promise<BigNumberInput | undefined> {
  const fulfillment = container.resolve(Modules.FULFILLMENT)
  const { country_code, province, city, postal_code } = context.shipping_address ?? {}
  const address = { country_code, province_code: province, city, postal_expression: postal_code }
  const inZone = await fulfillment.listShippingOptionsForContext({ id, address: address as never })
  if (!inZone.length) return undefined
  if (price_type === "flat") return calculated_price?.calculated_amount ?? method.amount

  const request = { id, provider_id, optionData: data ?? {}, data: method.data ?? {}, context }
  const [price] = await fulfillment.calculateShippingOptionsPrices([
    request as unknown as CalculateShippingOptionPriceDTO,
  ])
  return price?.calculated_amount
}
