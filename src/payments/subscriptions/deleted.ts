import { errors } from "../../errors"
import { readAll, readOne, readWithDeleted } from "../../framework"
import type { Contents, Pricing } from "../../modules/first-data/models/subscription"
import { SHIPPING_PROVIDER_ID } from "../../quotes"
import type { Services } from "../medusa"

// A subscription outlives its products and shipping options: the gateway goes on charging.

type Deleted = NonNullable<Pricing["deleted"]>

/** Their fulfillments are only records, so they can take any other provider's place. */
const PROVIDERS_WITHOUT_CARRIER = ["manual_manual", SHIPPING_PROVIDER_ID]

interface Option {
  id: string
  name: string
  provider_id: string
  service_zone_id: string
  shipping_profile_id: string
  deleted_at: Date | null
  rules?: { attribute: string; value: unknown }[]
}

interface Method {
  id: string
  name: string
  shipping_option_id: string | null
}

/** A deleted product is named once, for all of its variants. */
export async function readDeleted(services: Services, contents: Contents): Promise<Deleted> {
  const stored = {
    product: contents.items.map(({ product_id, title }) => [product_id, title]),
    variant: contents.items.map(({ variant_id, title, variant_title }) => [
      variant_id,
      [title, variant_title].filter(Boolean).join(", "),
    ]),
    shipping_option: contents.shipping_methods.map((each) => [each.shipping_option_id, each.name]),
  }
  const readMissing = async (entity: keyof typeof stored): Promise<Deleted> => {
    const names = new Map(stored[entity].filter(([id]) => id) as [string, string][])
    if (!names.size) return []
    const live = await readAll<{ id: string }>(services, entity, ["id"], { id: [...names.keys()] })
    for (const { id } of live) names.delete(id)
    const type = entity === "shipping_option" ? "shipping" : "item"
    return [...names].map(([id, name]) => ({ id, name, type }))
  }
  const products = await readMissing("product")
  const isOfLiveProduct = ({ id }: Deleted[number]): boolean =>
    contents.items.some(
      (item) => item.variant_id === id && !products.some((each) => each.id === item.product_id),
    )
  const variants = (await readMissing("variant")).filter(isOfLiveProduct)
  return [...products, ...variants, ...(await readMissing("shipping_option"))]
}

/**
 * Medusa fulfills only through a shipping option that exists. So a renewal's shipping method keeps
 * its name, price and data, and gets the most similar option. Returns those for which there is none.
 */
export async function replaceDeletedOptions(services: Services, id: string): Promise<Method[]> {
  type Order = { metadata: Record<string, unknown> | null; shipping_methods: Method[] }
  const order = await readOne<Order>(services, "order", ["metadata", "shipping_methods.*"], { id })
  const methods = order?.metadata?.first_data_schedule_id ? order.shipping_methods : []
  const ids = methods.flatMap(({ shipping_option_id }) => shipping_option_id ?? [])
  if (!ids.length) return []
  const options = await readWithDeleted<Option>(services, "shipping_option", ["*"], ids)

  const left: Method[] = []
  for (const method of methods.filter(({ shipping_option_id }) => shipping_option_id)) {
    const option = options.find((each) => each.id === method.shipping_option_id)
    if (option && !option.deleted_at) continue
    const shipping_option_id = option && (await readMostSimilar(services, option))?.id
    if (!shipping_option_id) left.push(method)
    else await services.order.updateOrderShippingMethods([{ id: method.id, shipping_option_id }])
  }
  return left
}

/** Before a fulfillment, for an option that was deleted after the order was made. */
export async function requireShippingOption(
  services: Services,
  orderId: string,
  { body }: { body: unknown },
): Promise<void> {
  const [method] = await replaceDeletedOptions(services, orderId)
  const chosen = (body as { shipping_option_id?: unknown } | undefined)?.shipping_option_id
  if (method && (!chosen || chosen === method.shipping_option_id))
    throw errors.noOptionToFulfill(method.name)
}

async function readMostSimilar(services: Services, deleted: Option): Promise<Option | undefined> {
  const options = await readAll<Option>(services, "shipping_option", ["*", "rules.*"], {
    shipping_profile_id: deleted.shipping_profile_id,
    provider_id: [deleted.provider_id, ...PROVIDERS_WITHOUT_CARRIER],
  })
  const isForReturns = ({ rules = [] }: Option): boolean =>
    rules.some(({ attribute, value }) => attribute === "is_return" && value === "true")
  const likeness = (option: Option): number =>
    4 * Number(option.provider_id === deleted.provider_id) +
    2 * Number(option.service_zone_id === deleted.service_zone_id) +
    Number(option.name === deleted.name)
  return options.filter((each) => !isForReturns(each)).sort((a, b) => likeness(b) - likeness(a))[0]
}
