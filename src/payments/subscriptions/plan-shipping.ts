import type {
  BigNumberInput,
  CalculateShippingOptionPriceDTO,
  MedusaContainer,
} from "@medusajs/framework/types"
import { MathBN, Modules, QueryContext } from "@medusajs/framework/utils"
import { errors } from "../../errors"
import { under } from "../../framework"
import { readHookContext } from "../../internals"
import type { Contents } from "../../modules/first-data/models/subscription"
import { servicesOf, type Services } from "../medusa"
import { readCartOfPlan, type PlanBuyer, type PlanCart, type PlanCartItem } from "./plan-cart"

type PlanMethod = Contents["shipping_methods"][number]

interface ShippingOption {
  id: string
  price_type: "flat" | "calculated"
  provider_id: string
  shipping_profile_id: string
  data: Record<string, unknown> | null
  calculated_price?: { calculated_amount: number | null } | null
  service_zone?: { fulfillment_set?: { location?: object | null } }
}

const OPTION_FIELDS = [
  "id",
  "price_type",
  "provider_id",
  "shipping_profile_id",
  "data",
  "calculated_price.*",
  ...under("service_zone.fulfillment_set.location", ["id", "name", "address.*"]),
]

/** The contents with each shipping method that carries any of them, at its price for that place. */
export async function shippingFor(
  container: MedusaContainer,
  buyer: PlanBuyer,
  contents: Contents,
): Promise<Contents> {
  if (!contents.shipping_methods.length) return contents
  const services = servicesOf(container)
  const cart = await readCartOfPlan(services, buyer, contents)

  const methods: PlanMethod[] = []
  for (const method of contents.shipping_methods) {
    const option = await readOption(services, method, cart)
    const items = cart.items.filter((item) => isInProfile(item, option))
    if (!items.some((item) => item.requires_shipping)) continue
    const amount =
      option && items.every(({ variant }) => variant)
        ? await priceOfOption(container, option, method, { ...cart, items })
        : method.amount
    if (amount === undefined) {
      throw errors.planHasNoShipping(method.name)
    }
    methods.push({ ...method, amount: MathBN.convert(amount).toFixed() })
  }
  return { items: contents.items, shipping_methods: methods }
}

/** A product or an option that has been deleted since the checkout still ships as it did. */
function isInProfile({ product }: PlanCartItem, option: ShippingOption | undefined): boolean {
  if (!option || !product || product.deleted_at) return true
  return product.shipping_profile?.id === option.shipping_profile_id
}

async function readOption(
  services: Services,
  method: PlanMethod,
  { items, ...priceContext }: PlanCart,
): Promise<ShippingOption | undefined> {
  const { data } = await services.query.graph({
    entity: "shipping_option",
    fields: OPTION_FIELDS,
    filters: { id: (method.shipping_option_id as string | null) ?? "" },
    context: { calculated_price: QueryContext(priceContext) },
  })
  return (data as ShippingOption[])[0]
}

async function priceOfOption(
  container: MedusaContainer,
  option: ShippingOption,
  method: PlanMethod,
  cart: PlanCart,
): Promise<BigNumberInput | undefined> {
  const { id, provider_id } = option
  const fulfillment = container.resolve(Modules.FULFILLMENT)
  const { country_code, province, city, postal_code } = cart.shipping_address ?? {}
  const address = { country_code, province_code: province, city, postal_expression: postal_code }
  const inZone = await fulfillment.listShippingOptionsForContext({ id, address: address as never })
  if (!inZone.length) return undefined
  if (option.price_type === "flat") {
    return option.calculated_price?.calculated_amount ?? method.amount
  }

  const data = method.data ?? {}
  const storeContext = await readHookContext(container, "setCalculatedShippingPricingContext", {
    cart_id: cart.id,
    options: [{ id, data }],
    is_return: false,
  })
  const from_location = option.service_zone?.fulfillment_set?.location
  const context = { ...storeContext, ...cart, from_location }
  const request = { id, provider_id, optionData: option.data ?? {}, data, context }
  const [price] = await fulfillment.calculateShippingOptionsPrices([
    request as unknown as CalculateShippingOptionPriceDTO,
  ])
  return price?.calculated_amount
}
