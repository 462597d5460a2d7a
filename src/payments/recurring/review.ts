import { money } from "../../framework"
import type { Finding } from "../../modules/first-data/attention-list"
import type { Schedule, ScheduleRequest } from "../../modules/first-data/models/schedule"
import { listFindings } from "../audit"
import { readSchedule } from "../calls"
import type { Services } from "../medusa"
import {
  afterGrace,
  dayOf,
  duePayments,
  inForce,
  intervalInWords,
  isRunning,
  stateOf,
  termsAfter,
  unknownFinding,
} from "../rules"
import type { Bill } from "../rules"

function requestFinding(schedule: Schedule, request: ScheduleRequest, bill: Bill): Finding {
  const { amount_cents, terms } = inForce(bill)
  const amount = request.amount_cents ?? amount_cents
  const task =
    request.action === "cancel"
      ? `Cancel the periodic bill ${schedule.id} in the Virtual Terminal. Until then the card is still charged.`
      : `Change the periodic bill ${schedule.id} to ${money(amount)} ${intervalInWords(request.every ?? terms.every)} in the Virtual Terminal.`
  const refused = bill.rows.findLast(({ outcome }) => outcome !== "approved")
  return {
    kind: "schedule_request",
    about_id: request.id,
    message: `${task} ${refused?.message ?? ""}`.trim(),
    amount_cents: amount,
    transaction_id: (refused ?? bill.submit).id,
    order_id: bill.submit.order_id,
    cart_id: schedule.cart_id,
  }
}

/** Brings a schedule's state, expected payments and entries up to date. It calls no gateway. */
export async function reviewSchedule(services: Services, id: string): Promise<void> {
  const { ledger, schedules, installments } = services.first_data
  const { schedule, bill } = (await readSchedule(services, id)) ?? {}
  if (!schedule || !bill) return
  const now = new Date()
  const today = dayOf(now)
  const state = stateOf(bill, today)
  const running = isRunning(bill, today)
  const { order_id } = bill.submit

  await installments.expect(id, duePayments(bill, today))
  const next_date = (running && termsAfter(inForce(bill).terms, today)?.start_date) || null
  await schedules.update(id, { order_id, state, next_date, ...(!running && { request: null }) })

  const unknown = bill.rows.filter(({ outcome }) => running && outcome === "unknown")
  const findings = unknown.map((row) => unknownFinding(row, order_id))
  if (schedule.request && running && !unknown.length) {
    findings.push(requestFinding(schedule, schedule.request, bill))
  }
  await listFindings(services, id, findings)

  await ledger.scheduleReview(bill.rows, afterGrace(bill.rows, now))
}
