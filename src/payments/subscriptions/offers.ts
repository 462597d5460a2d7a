import type { MedusaContainer } from "@medusajs/framework/types"
import { dayOf } from "../../dates"
import { errors } from "../../errors"
import { toCents } from "../../framework"
import { readPlansOfCart, servicesOf } from "../medusa"
import { consentId, type Agreement, type Offer } from "../rules"
import { contentsOf, readPlanCart } from "./plan-contents"
import { priceOf, titleOf } from "./rules/contents"
import { groupByPlan, offerText, planKey, planLines, termsOf } from "./rules/terms"

/** What a cart's plans would charge later, or null if it has none. */
export async function readAgreement(
  container: MedusaContainer,
  id: string,
): Promise<Agreement | null> {
  const services = servicesOf(container)
  const { first_data } = services
  const plans = await readPlansOfCart(services, id)
  const cart = plans.length ? await readPlanCart(services, id) : undefined
  if (!cart) return null

  const settings = await first_data.settings.read()
  const offers: Offer[] = []
  for (const { plan, items } of groupByPlan(cart.items, plans)) {
    const contents = await contentsOf(container, cart, items)
    const [title, amount] = [titleOf(contents), priceOf(contents)]
    const terms = termsOf(plan, dayOf(new Date()))
    if (amount <= 0) throw errors.planWithoutPrice(title)
    const text = offerText({ title, amount, terms }, toCents(cart.total), settings)
    offers.push({ plan_key: planKey(plan), title, amount, terms, contents, text })
  }
  const words = offers.map(({ text }) => text).join("\n")
  return { id: consentId(id, words), offers, lines: planLines(cart.items, plans) }
}
