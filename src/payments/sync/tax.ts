import type { MedusaContainer } from "@medusajs/framework/types"
import { errors } from "../../errors"
import { isAboutNewAddress, type Finding } from "../../modules/first-data/attention-list"
import { cents, money } from "../../money"
import { readProviderUse, readReaddressed, readTaxDifference, retaxPlacedOrder } from "../../quotes"
import { reviewReaddressed, reviewTax, taxServicesOf, type TaxDifference } from "../../quotes"
import { readCartIdOfOrder, readOrder, readSessionsOfCart, servicesOf } from "../medusa"
import { isOurProvider, requireNoOpenChange } from "../rules"
import { announceEntries } from "./audit"

/**
 * Lists a new order whose tax is not what it should have been. Our own providers refuse such a
 * cart. Another may have captured the money before completion, so its order is placed as it is.
 */
export async function listTaxDifference(
  container: MedusaContainer,
  orderId: string,
): Promise<void> {
  const taxServices = taxServicesOf(container)
  if (!(await readProviderUse(taxServices)).taxedCountries.length) return
  const services = servicesOf(container)
  const cartId = await readCartIdOfOrder(services, orderId)
  if (!cartId) return
  const sessions = await readSessionsOfCart(services, cartId)
  if (sessions.some(({ provider_id }) => isOurProvider(provider_id))) return
  const cart = { entity: "cart", id: cartId } as const
  const review = reviewTax(taxServices, { ...cart, before: "payment" })
  const difference = await readTaxDifference(taxServices, cart, review)
  if (!difference) return

  const charged = `The order was placed with ${money(difference.charged)} of sales tax`
  const message =
    "due" in difference
      ? `${charged}, and its address and the present tax settings make that ${money(difference.due)}. Its payment has been left as it is.`
      : `${charged}, and the right amount could not be worked out. ${difference.cause}`
  const finding = { ...findingOf(orderId, difference), message, about_id: orderId, cart_id: cartId }
  await announceEntries(services, await services.first_data.attention.open(orderId, [finding]))
}

/** Lists an order whose new address has another tax, in place of the entry for an earlier one. */
export async function listReaddressed(container: MedusaContainer, orderId: string): Promise<void> {
  if (!(await readProviderUse(taxServicesOf(container))).taxedCountries.length) return
  const services = servicesOf(container)
  const { attention } = services.first_data
  const finding = await findReaddressed(container, orderId)
  for (const { id, message } of (await attention.openOf(orderId)).filter(isAboutNewAddress)) {
    if (message === finding?.message) continue
    await attention.close(id, "settled", { closed_by: null, note: null })
  }
  if (finding) await announceEntries(services, await attention.open(orderId, [finding]))
}

async function findReaddressed(
  container: MedusaContainer,
  id: string,
): Promise<Finding | undefined> {
  const services = taxServicesOf(container)
  const readdressed = await readReaddressed(services, id)
  if (!readdressed) return undefined
  const review = reviewReaddressed(services, readdressed)
  const difference = await readTaxDifference(services, { entity: "order", id }, review)
  if (!difference) return undefined

  const charged = `The order has a new address, and still has the old one's ${money(difference.charged)} of sales tax.`
  const message =
    "due" in difference
      ? `${charged} The new address makes that ${money(difference.due)}, and the total ${money(difference.total)}. Tax it again, or dismiss this to keep the old tax.`
      : `${charged} The new tax could not be worked out. ${difference.cause} Put that right, then tax it again.`
  // Dismissing the entry for one address must not hide that for the next.
  const about_id = [...new Set(readdressed.items.map(({ place }) => place))].sort().join()
  const cart_id = await readCartIdOfOrder(servicesOf(container), id)
  return { ...findingOf(id, difference), message, about_id, cart_id }
}

function findingOf(
  order_id: string,
  difference: TaxDifference,
): Omit<Finding, "message" | "about_id" | "cart_id"> {
  const amount = "due" in difference ? Math.abs(difference.due - difference.charged) : 0
  return { kind: "tax_differs", amount_cents: cents(amount), order_id, transaction_id: null }
}

/** Gives an order the tax of its new address. Call it under the order's lock: a sync must follow. */
export async function retax(container: MedusaContainer, orderId: string): Promise<void> {
  const services = taxServicesOf(container)
  const readdressed = await readReaddressed(services, orderId)
  if (readdressed) {
    requireNoOpenChange(await readOrder(servicesOf(container), orderId))
    const { changes, gap } = await reviewReaddressed(services, readdressed)
    if (gap) throw errors.quoteFailed(gap, "merchant")
    await retaxPlacedOrder(services, orderId, changes)
  }
  await listReaddressed(container, orderId)
}
