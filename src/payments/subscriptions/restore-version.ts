import type { MedusaContainer } from "@medusajs/framework/types"
import { dayOf, type Day } from "../../dates"
import { readAll, type PostalAddress } from "../../framework"
import type { Contents, Version } from "../../modules/first-data/models/subscription"
import type { DuePayment } from "../../modules/first-data/subscriptions/installments"
import { servicesOf, type Services } from "../medusa"
import type { Order } from "../rules"
import { plainAddress, recipientOf } from "./buyer"
import { priceContents, readPlanCart, recurringItem } from "./plan-contents"
import { shippingFor } from "./plan-shipping"
import { priceOf } from "./rules/contents"
import { asEdited, linesOf, placeOf } from "./rules/pricing"
import type { SubscriptionAddresses, SubscriptionSnapshot } from "./rules/snapshot"
import { planKey } from "./rules/terms"

/**
 * The version of a payment that fell due before the first one was stored, which an earlier release
 * did not do. Medusa keeps the first order's past, and the amount tells which part of it applied.
 */
export async function restoreVersion(
  container: MedusaContainer,
  snapshot: SubscriptionSnapshot,
  first: Version,
  { due_date, amount_cents }: DuePayment,
): Promise<Version> {
  const services = servicesOf(container)
  const { subscription, buyer } = snapshot
  const { order_id } = subscription
  if (!order_id || !buyer) return first
  const moves = (await readMoves(services, order_id)).filter(({ day }) => day >= due_date)
  const unnoted = moves.filter(({ day }) => day <= first.since)
  const likeliest = { ...first, addresses: before(unnoted, first.addresses) }
  if (first.amount_cents === amount_cents) return likeliest

  // The amount has changed since: with the items, with an address of the customer's own, or alone.
  const { shipping_address, billing_address } = buyer
  const ofOrder = before(moves, { shipping_address, billing_address })
  const candidates: Version[] = []
  const pastItems = await readPastItems(services, snapshot, order_id, first.contents)
  for (const addresses of [likeliest.addresses, ofOrder]) {
    for (const items of pastItems) {
      const place = placeOf(items, addresses)
      const price = place === first.place ? shippingFor : priceContents
      const contents = await price(container, recipientOf(snapshot, addresses), items).catch(
        (error: { code?: string }) => {
          if (error.code !== "no_shipping_rate") throw error
        },
      )
      if (contents) candidates.push({ ...first, addresses, place, contents })
    }
  }
  const distance = ({ contents }: Version): number => Math.abs(priceOf(contents) - amount_cents)
  return candidates.sort((a, b) => distance(a) - distance(b))[0] ?? likeliest
}

interface Move {
  day: Day
  type: string
  old: PostalAddress | null
}

/** The changes of an order's addresses, among those of its other fields. Oldest first. */
async function readMoves(services: Services, order_id: string): Promise<Move[]> {
  type Change = { created_at: string; actions: { details: Omit<Move, "day"> }[] }
  const filter = { order_id, change_type: "update_order" }
  const fields = ["created_at", "actions.details"]
  const changes = await readAll<Change>(services, "order_change", fields, filter)
  return changes
    .sort((a, b) => new Date(a.created_at).getTime() - new Date(b.created_at).getTime())
    .flatMap(({ created_at, actions }) =>
      actions.map(({ details }) => ({ ...details, day: dayOf(new Date(created_at)) })),
    )
}

function before(moves: Move[], after: SubscriptionAddresses): SubscriptionAddresses {
  const of = (role: keyof SubscriptionAddresses): PostalAddress | null =>
    plainAddress(moves.find(({ type }) => type === role)?.old) ?? after[role]
  return { shipping_address: of("shipping_address"), billing_address: of("billing_address") }
}

/** The stored items, and the checkout's in the quantities of each version of the first order. */
async function readPastItems(
  services: Services,
  { subscription }: SubscriptionSnapshot,
  order_id: string,
  stored: Contents,
): Promise<Contents[]> {
  const lines = (await readPlanCart(services, subscription.cart_id))?.items ?? []
  const plans = await services.first_data.plans.ofVariants(lines.map((line) => line.variant_id))
  const items = lines.map(recurringItem).flatMap((item) => {
    const kept = stored.items.find(({ variant_id }) => variant_id === item.variant_id)
    const plan = plans.find(({ variant_id }) => variant_id === item.variant_id)
    if (kept) return [{ ...item, tax_lines: kept.tax_lines }]
    return plan && planKey(plan) === subscription.plan_key ? [item] : []
  })

  type Detail = { version: number; item: { variant_id: string | null } }
  const fields = ["*", "item.variant_id"]
  const details = await readAll<Detail>(services, "order_item", fields, { order_id })
  const past = [...new Set(details.map(({ version }) => version))].map((version) => {
    const own = details.filter((detail) => detail.version === version)
    const order = { items: own.map((detail) => ({ ...detail.item, detail })) }
    return asEdited({ ...stored, items }, order as unknown as Order)
  })
  const all = [stored, ...past].filter((each) => each.items.length > 0)
  return [...new Map(all.map((each) => [linesOf(each), each])).values()]
}
