import { ADDRESS_FIELDS, billingOf, readAll, readOne, under } from "../../framework"
import type { PostalAddress } from "../../framework"
import type { Services } from "../medusa"
import type { Buyer, SubscriptionAddresses, SubscriptionSnapshot } from "./rules/snapshot"

const BUYER_FIELDS = [
  "customer_id",
  "email",
  "locale",
  "region_id",
  "sales_channel_id",
  "currency_code",
  ...under("customer", ["id", "first_name", "last_name"]),
  ...under("billing_address", ADDRESS_FIELDS),
  ...under("shipping_address", ADDRESS_FIELDS),
]

/** Without the id that Query adds, which belongs to the first order. */
export function plainAddress(address: PostalAddress | null | undefined): PostalAddress | null {
  const entries = ADDRESS_FIELDS.map((field) => [field, address?.[field] ?? null])
  return address ? (Object.fromEntries(entries) as PostalAddress) : null
}

export async function readBuyer(
  services: Services,
  entity: "order" | "cart",
  id: string,
): Promise<Buyer | undefined> {
  const fields = entity === "order" ? [...BUYER_FIELDS, "display_id"] : BUYER_FIELDS
  const buyer = await readOne<Buyer>(services, entity, fields, { id })
  if (!buyer) return undefined
  const [shipping_address, billing_address] = [
    plainAddress(buyer.shipping_address),
    plainAddress(billingOf(buyer)),
  ]
  return { ...buyer, shipping_address, billing_address }
}

/** A subscription's buyer at these addresses, with its cart's id. */
export function recipientOf(
  { subscription, buyer }: SubscriptionSnapshot,
  addresses: SubscriptionAddresses,
): Buyer & { id: string } {
  if (!buyer) throw new Error("Its first order and its cart are both gone.")
  return { ...buyer, ...addresses, id: subscription.cart_id }
}

export async function readOrderIdsOfCustomer(
  services: Services,
  customer_id: string,
): Promise<string[]> {
  const orders = await readAll<{ id: string }>(services, "order", ["id"], { customer_id })
  return orders.map(({ id }) => id)
}

/** The countries that a region sells to, in lower case. */
export async function readCountries(services: Services, id: string | null): Promise<string[]> {
  type Region = { countries: { iso_2: string }[] }
  const region = id && (await readOne<Region>(services, "region", ["countries.iso_2"], { id }))
  return region ? region.countries.map(({ iso_2 }) => iso_2) : []
}

/** Those of these orders that belong to a customer: one can have been transferred to another. */
export function readOwnOrders(
  services: Services,
  id: string[],
  customer_id: string | null,
): Promise<{ id: string; display_id: number }[]> {
  return readAll(services, "order", ["id", "display_id"], { id, customer_id })
}
