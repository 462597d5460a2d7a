import type { MedusaContainer } from "@medusajs/framework/types"
import { messageOf } from "../../framework"
import type { Cents } from "../../gateway"
import type { Contents } from "../../modules/first-data/models/schedule"
import { priceContents, servicesOf, taxContents } from "../medusa"
import { presentAddresses, placeOf, pricedAt, pricingOf } from "../rules"
import type { ScheduleAddresses, Buyer, Repricing, ScheduleBooks } from "../rules"

function destinationOf(
  { schedule, buyer }: ScheduleBooks,
  addresses: ScheduleAddresses,
): Buyer & { id: string } {
  if (!buyer) throw new Error("Its first order and its cart are both gone.")
  return { ...buyer, ...addresses, id: schedule.cart_id }
}

/** Contents with the tax and shipping of these addresses. The place they are priced for keeps its rates. */
export async function contentsAt(
  container: MedusaContainer,
  own: ScheduleBooks,
  addresses: ScheduleAddresses,
  contents = pricingOf(own).contents,
): Promise<Contents> {
  const isSamePlace = placeOf(contents, addresses) === pricingOf(own).pricing.place
  return isSamePlace ? contents : priceContents(container, destinationOf(own, addresses), contents)
}

/**
 * Who the order of a payment is for, and what it holds. The amount has been charged, so the items'
 * prices make room for the tax and shipping that are due at the present address.
 */
export async function orderFor(
  container: MedusaContainer,
  own: ScheduleBooks,
  amount: Cents,
): Promise<{ buyer: Buyer; contents: Contents }> {
  const buyer = destinationOf(own, presentAddresses(own))
  const contents = await contentsAt(container, own, buyer).catch((error: { code?: string }) => {
    if (error.code !== "no_shipping_rate") throw error
    return taxContents(container, buyer, pricingOf(own).contents)
  })
  return { buyer, contents: pricedAt(contents, amount) }
}

/** Stores the new prices, or why there are none. The gateway's amount stays as it is. */
export async function reprice(
  container: MedusaContainer,
  own: ScheduleBooks,
  { title, contents, pricing, addresses, place, edited, key }: Repricing,
): Promise<void> {
  const priced = { title, contents, pricing }
  try {
    priced.contents = await contentsAt(container, own, addresses)
    priced.pricing = { place, amount_cents: pricing.amount_cents }
    if (edited)
      priced.pricing.edited = await priceContents(container, destinationOf(own, addresses), edited)
  } catch (error) {
    const failure = { key, message: messageOf(error), at: new Date().toISOString() }
    priced.pricing = { ...priced.pricing, failure }
  }
  await servicesOf(container).first_data.schedules.update(own.schedule.id, priced)
}
