import { addIntervals, dayInWords, type Day } from "../../../dates"
import type { Purchase } from "../../../framework"
import type { Plan } from "../../../modules/first-data/models/plan"
import type { Terms } from "../../../modules/first-data/models/subscription"
import type { Settings } from "../../../modules/first-data/settings/schema"
import { money, type Cents } from "../../../money"

type Line = Pick<Purchase["items"][number], "variant_id" | "quantity">

/** Variants whose plans have the same key share one subscription. */
export function planKey({ every_count, every_unit, payments, retries }: Plan): string {
  return `${every_count}/${every_unit}/${payments ?? "endless"}/${retries}`
}

export function groupByPlan<T extends Pick<Line, "variant_id">>(
  items: T[],
  plans: Plan[],
): { plan: Plan; items: T[] }[] {
  const groups = new Map<string, { plan: Plan; items: T[] }>()
  for (const item of items) {
    const plan = plans.find(({ variant_id }) => variant_id === item.variant_id)
    if (!plan) continue
    const group = groups.get(planKey(plan)) ?? { plan, items: [] }
    groups.set(planKey(plan), { plan, items: [...group.items, item] })
  }
  return [...groups].sort(([a], [b]) => a.localeCompare(b)).map(([, group]) => group)
}

export function planLines(items: Line[], plans: Plan[]): string {
  return groupByPlan(items, plans)
    .flatMap(({ plan, items }) =>
      items.map((item) => `${planKey(plan)} ${item.variant_id} ${Number(item.quantity)}`),
    )
    .sort()
    .join()
}

/** The checkout is the plan's first payment, so the subscription starts one interval later. */
export function termsOf(plan: Plan, today: Day): Terms {
  const every = { count: plan.every_count, unit: plan.every_unit }
  const payments = plan.payments === null ? null : plan.payments - 1
  return { every, start_date: addIntervals(today, every, 1), payments, retries: plan.retries }
}

export function lastDate({ start_date, every, payments }: Terms): Day | null {
  return payments === null ? null : addIntervals(start_date, every, payments - 1)
}

export function intervalInWords({ count, unit }: Terms["every"]): string {
  return count === 1 ? `every ${unit}` : `every ${count} ${unit}s`
}

/** `dueToday` is the cart's total, which a code or a gift card can bring to nothing. */
export function offerText(
  { title, amount, terms }: { title: string; amount: Cents; terms: Terms },
  dueToday: Cents,
  settings: Settings,
): string {
  const merchant = settings.trading_name || "the store"
  const [first, last] = [dayInWords(terms.start_date), lastDate(terms)]
  const often = `${intervalInWords(terms.every)} from ${first}`
  const when =
    terms.payments === 1
      ? `once more, on ${first}`
      : last
        ? `${often} to ${dayInWords(last)}, ${terms.payments} times`
        : `${often}, until you cancel`
  const contact = settings.support_phone
    ? `call ${merchant} at ${settings.support_phone}`
    : `contact ${merchant}`
  return (
    `After today's ${dueToday > 0 ? "payment" : "order"}, ${merchant} will charge your card ${money(amount)} for ${title} ${when}. ` +
    `That includes any tax and shipping. To cancel, ${contact}.`
  )
}
