import { notFound } from "../../framework"
import { readSchedule } from "../../payments/calls"
import type { Services } from "../../payments/medusa"
import { dayOf, inForce, isRunning, lastDate, stateOf, termsAfter } from "../../payments/rules"
import type { Bill } from "../../payments/rules"
import { dollars } from "../../gateway"
import type { Plan } from "../../modules/first-data/models/plan"
import type { Day, Interval, Schedule } from "../../modules/first-data/models/schedule"
import type { Transaction } from "../../modules/first-data/models/transaction"

export interface PlanView extends Pick<Plan, "variant_id" | "payments" | "retries"> {
  every: Interval
}

export function viewPlan({
  variant_id,
  every_count,
  every_unit,
  payments,
  retries,
}: Plan): PlanView {
  return { variant_id, every: { count: every_count, unit: every_unit }, payments, retries }
}

/** What a schedule's own customer may see. */
export interface ScheduleView extends Pick<
  Schedule,
  "id" | "order_id" | "title" | "state" | "created_at"
> {
  amount: string
  every: Interval
  next_date: Day | null
  last_date: Day | null
  /** Null is no end. */
  payments_left: number | null
  card: Pick<Transaction, "brand" | "last4" | "exp_month" | "exp_year">
  agreement_text: string
  /** Asked for and not done yet. */
  request: {
    action: "modify" | "cancel"
    amount: string | null
    every: Interval | null
    requested_at: string
  } | null
}

export function viewSchedule(schedule: Schedule, bill: Bill): ScheduleView {
  const { id, order_id, title, created_at, agreement_text, request } = schedule
  const { amount_cents, terms, brand, last4, exp_month, exp_year } = inForce(bill)
  const today = dayOf(new Date())
  const left = isRunning(bill, today) ? termsAfter(terms, today) : undefined
  return {
    ...{ id, order_id, title, created_at, agreement_text },
    state: stateOf(bill, today),
    amount: dollars(amount_cents),
    every: terms.every,
    next_date: left?.start_date ?? null,
    last_date: left ? lastDate(terms) : null,
    payments_left: left ? left.payments : 0,
    card: { brand, last4, exp_month, exp_year },
    request: request && {
      action: request.action,
      amount: request.amount_cents ? dollars(request.amount_cents) : null,
      every: request.every ?? null,
      requested_at: request.requested_at,
    },
  }
}

export async function readView<View>(
  services: Services,
  id: string,
  view: (schedule: Schedule, bill: Bill) => View,
): Promise<View> {
  const { schedule, bill } = (await readSchedule(services, id)) ?? {}
  if (!schedule || !bill) throw notFound("schedule")
  return view(schedule, bill)
}
