import type { MedusaContainer } from "@medusajs/framework/types"
import { cents, dollars } from "../../money"
import { readProviderUse, readTaxDifference, taxServicesOf, type TaxDifference } from "../../quotes"
import { readCartIdOfOrder, readSessionsOfCart, servicesOf } from "../medusa"
import { isOurProvider } from "../rules"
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
  const difference = await readTaxDifference(taxServices, cartId)
  if (!difference) return

  const entries = await services.first_data.attention.open(orderId, [
    {
      kind: "tax_differs",
      message: describe(difference),
      amount_cents: cents("due" in difference ? Math.abs(difference.due - difference.charged) : 0),
      about_id: orderId,
      order_id: orderId,
      cart_id: cartId,
      transaction_id: null,
    },
  ])
  await announceEntries(services, entries)
}

function describe(difference: TaxDifference): string {
  const charged = `The order was placed with $${dollars(difference.charged)} of sales tax`
  return "due" in difference
    ? `${charged}, and its address and the present tax settings make that $${dollars(difference.due)}. Its payment has been left as it is.`
    : `${charged}, and the right amount could not be worked out. ${difference.cause}`
}
