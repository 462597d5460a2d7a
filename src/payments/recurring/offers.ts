import type { MedusaContainer } from "@medusajs/framework/types"
import { refused } from "../../framework"
import type { Plan } from "../../modules/first-data/models/plan"
import { contentsOf, readPlanCart, readVariantIds, servicesOf, type Services } from "../medusa"
import {
  consentId,
  dayOf,
  groupByPlan,
  offerText,
  planKey,
  planLines,
  priceOf,
  termsOf,
  titleOf,
} from "../rules"
import type { Agreement, Offer } from "../rules"

async function plansOf(services: Services, cartId: string): Promise<Plan[]> {
  const { plans } = services.first_data
  return (await plans.exist()) ? plans.ofVariants(await readVariantIds(services, cartId)) : []
}

export async function hasPlans(services: Services, cartId: string): Promise<boolean> {
  return (await plansOf(services, cartId)).length > 0
}

/** What a cart's plans would charge later, or null if it has none. */
export async function readAgreement(
  container: MedusaContainer,
  id: string,
): Promise<Agreement | null> {
  const services = servicesOf(container)
  const { first_data } = services
  const plans = await plansOf(services, id)
  const cart = plans.length ? await readPlanCart(services, id) : undefined
  if (!cart) return null

  const settings = await first_data.settings.read()
  const offers: Offer[] = []
  for (const { plan, items } of groupByPlan(cart.items, plans)) {
    const contents = await contentsOf(container, cart, items)
    const [title, amount] = [titleOf(contents), priceOf(contents)]
    const terms = termsOf(plan, dayOf(new Date()))
    if (amount <= 0)
      throw refused(`${title} has a plan, but no price to charge.`, "plan_without_price")
    const text = offerText(title, amount, terms, settings)
    offers.push({ plan_key: planKey(plan), title, amount, terms, contents, text })
  }
  const words = offers.map(({ text }) => text).join("\n")
  return { id: consentId(id, words), offers, lines: planLines(cart.items, plans) }
}
