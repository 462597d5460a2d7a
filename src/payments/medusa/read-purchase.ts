import { errors } from "../../errors"
import { ADDRESS_FIELDS, readOne, TOTALS, under, type Purchase } from "../../framework"
import { LINKS } from "../../internals"
import type { Plan } from "../../modules/first-data/models/plan"
import type { Payable, Shopper } from "../rules"
import type { Services } from "./services"

export async function readPayable(services: Services, collectionId: string): Promise<Payable> {
  const filter = { payment_collection_id: collectionId }
  const [cart, order] = await Promise.all([
    readOne<{ cart_id: string }>(services, LINKS.cartCollection, ["cart_id"], filter),
    readOne<{ order_id: string }>(services, LINKS.orderCollection, ["order_id"], filter),
  ])
  const [cartId, orderId] = [cart?.cart_id ?? null, order?.order_id ?? null]
  return { collectionId, cartId, orderId, scope: cartId ?? orderId ?? collectionId }
}

export async function readPurchase(
  services: Services,
  entity: "cart" | "order",
  id: string,
): Promise<Purchase> {
  const fields = [
    "email",
    "customer_id",
    "region_id",
    "currency_code",
    ...TOTALS,
    ...under("billing_address", ADDRESS_FIELDS),
    ...under("shipping_address", ADDRESS_FIELDS),
    "items.*",
  ]
  const purchase = await readOne<Purchase>(services, entity, fields, { id })
  if (!purchase) throw errors.notFound(entity)
  return purchase
}

export function readShopper(
  services: Services,
  { cart_id, order_id }: { cart_id: string | null; order_id: string | null },
): Promise<Shopper | undefined> {
  const [entity, id] = order_id ? ["order", order_id] : ["cart", cart_id ?? ""]
  return readOne<Shopper>(services, entity, ["email", "customer_id"], { id })
}

export async function readOrderIdOfCart(
  services: Services,
  cartId: string,
): Promise<string | null> {
  const link = await readOne<{ order_id: string }>(services, LINKS.orderCart, ["order_id"], {
    cart_id: cartId,
  })
  return link?.order_id ?? null
}

export async function readCartIdOfOrder(
  services: Services,
  order_id: string,
): Promise<string | null> {
  const link = await readOne<{ cart_id: string }>(services, LINKS.orderCart, ["cart_id"], {
    order_id,
  })
  return link?.cart_id ?? null
}

/** A store without plans is spared the reading of the cart. */
export async function readPlansOfCart(
  { first_data, cart }: Services,
  cart_id: string,
): Promise<Plan[]> {
  if (!(await first_data.plans.exist())) return []
  const lines = await cart.listLineItems({ cart_id }, { select: ["variant_id"] })
  return first_data.plans.ofVariants(lines.map(({ variant_id }) => variant_id))
}
