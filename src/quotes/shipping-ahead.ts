import { isDeepStrictEqual } from "node:util"
import type { BigNumberInput } from "@medusajs/framework/types"
import { readOne, under } from "../framework"
import type { TypedAddress } from "../places"
import { typedAddressOf, PLACE_FIELDS, shippingDestination } from "./address"
import { carrierOf, parcelItemOf, WEIGHED_FIELDS, type WeighedLine } from "./parcel"
import { readProviderUse } from "./provider-use"
import { quotesOf } from "./quotes"
import type { TaxServices } from "./tax/services"

/** Opens the connection for the new price of a cart's shipping, if that is ours to give. */
export async function connectForCart(
  services: TaxServices,
  cartId: string,
  until: AbortSignal,
): Promise<void> {
  if ((await readCarriers(services, cartId)).length) {
    await quotesOf(services).connectForShipping(until)
  }
}

/**
 * Asks for the price of shipping a cart to the address that it is being given. Medusa asks only
 * after it has the tax, so the shopper would wait for one answer and then for the other.
 */
export async function priceAhead(
  services: TaxServices,
  id: string,
  address: TypedAddress,
  until: AbortSignal,
): Promise<void> {
  const [carrier, ...others] = await readCarriers(services, id)
  if (carrier === undefined || !(await isMoving(services, id, address))) return
  // Which items each of several methods carries is for Medusa to say.
  if (others.length) return quotesOf(services).connectForShipping(until)

  type Cart = { items: (WeighedLine & { quantity: BigNumberInput })[] }
  const fields = under("items", ["quantity", "adjustments.amount", ...WEIGHED_FIELDS])
  const cart = await readOne<Cart>(services, "cart", fields, { id })
  const items = cart?.items.map((line) => parcelItemOf(line, line.quantity)) ?? []
  await quotesOf(services).shipping(carrier, address, items, until)
}

/** Of our own options only: another provider's data may name a carrier too. */
async function readCarriers(services: TaxServices, cart_id: string): Promise<number[]> {
  const { shippingOptionIds } = await readProviderUse(services)
  if (!shippingOptionIds.length) return []
  const filter = { cart_id, shipping_option_id: shippingOptionIds }
  const methods = await services.cart.listShippingMethods(filter, { select: ["data"] })
  return methods.flatMap(({ data }) => carrierOf(data) ?? [])
}

async function isMoving({ cart }: TaxServices, id: string, to: TypedAddress): Promise<boolean> {
  const config = {
    select: under("shipping_address", PLACE_FIELDS),
    relations: ["shipping_address"],
  }
  const [present] = await cart.listCarts({ id }, config)
  const from = typedAddressOf(present?.shipping_address)
  return !isDeepStrictEqual(shippingDestination(from), shippingDestination(to))
}
