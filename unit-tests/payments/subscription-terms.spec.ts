import { dayOf } from "../../src/dates"
import { DEFAULT_SETTINGS } from "../../src/modules/first-data/settings/schema"
import {
  datesUntil,
  duePayments,
  historiesOf,
  subscriptionStateOf,
  termsAfter,
} from "../../src/payments/subscriptions/rules/history"
import { offerText, termsOf } from "../../src/payments/subscriptions/rules/terms"
import { row } from "./rows"

const terms = (start_date, unit = "month", payments = null, count = 1) => ({
  start_date,
  every: { count, unit },
  payments,
  retries: 3,
})
const call = (words, day, amount, given) =>
  row(words, amount, { schedule_id: "s", terms: given, created_at: new Date(`${day}T20:00:00Z`) })

test.each([
  ["2027-01-01T07:59:59Z", "2026-12-31"],
  ["2027-01-01T08:00:00Z", "2027-01-01"],
  ["2027-07-01T06:59:59Z", "2027-06-30"],
  ["2027-07-01T07:00:00Z", "2027-07-01"],
])("%s is %s at the gateway", (time, day) => {
  expect(dayOf(new Date(time))).toBe(day)
})

test.each([
  [terms("2027-01-31", "month", 4), ["2027-01-31", "2027-02-28", "2027-03-31", "2027-04-30"]],
  [terms("2028-01-30", "month", 3), ["2028-01-30", "2028-02-29", "2028-03-30"]],
  [terms("2027-08-31", "month", 3, 6), ["2027-08-31", "2028-02-29", "2028-08-31"]],
  [terms("2028-02-29", "year", 3, 2), ["2028-02-29", "2030-02-28", "2032-02-29"]],
  [terms("2028-02-27", "day", 3, 2), ["2028-02-27", "2028-02-29", "2028-03-02"]],
  [terms("2027-03-13", "day", 3), ["2027-03-13", "2027-03-14", "2027-03-15"]],
])("%j falls due on %j", (given, dates) => {
  expect(datesUntil(given, "2099-01-01")).toEqual(dates)
})

test("a plan bought on a month's last day starts one interval later, with one payment fewer", () => {
  const plan = { every_count: 1, every_unit: "month", payments: 3, retries: 3 }
  const started = termsOf(plan, "2028-01-31")
  expect(started).toEqual(terms("2028-02-29", "month", 2))
  const offer = { title: "Mug", amount: 1299, terms: started }
  expect(offerText(offer, 0, DEFAULT_SETTINGS)).toMatch(/^After today's order, the store will/)
  expect(offerText(offer, 1299, { ...DEFAULT_SETTINGS, trading_name: "Shop" })).toMatch(
    /\$12\.99 for Mug every month from February 29, 2028 to March 29, 2028, 2 times\..*contact Shop/,
  )
})

test("what is left starts after today", () => {
  const three = terms("2027-02-01", "month", 3)
  expect(termsAfter(three, "2027-01-31")).toEqual(three)
  expect(termsAfter(three, "2027-02-01")).toEqual(terms("2027-03-01", "month", 2))
  expect(termsAfter(three, "2027-04-01")).toBeUndefined()
})

describe("payments fall due", () => {
  const submit = call("periodic_submit approved", "2027-01-01", 100, terms("2027-02-01"))
  const change = (outcome) =>
    call(`periodic_modify ${outcome}`, "2027-02-10", 200, terms("2027-03-01"))
  const dueOf = (...rows) =>
    duePayments(historiesOf(rows)[0], "2027-04-15").map(
      (due) => `${due.due_date} ${due.amount_cents}`,
    )

  test("at the amount then in force", () => {
    expect(dueOf(submit, change("approved"))).toEqual([
      "2027-02-01 100",
      "2027-03-01 200",
      "2027-04-01 200",
    ])
    expect(dueOf(submit, change("failed"))).toEqual([
      "2027-02-01 100",
      "2027-03-01 100",
      "2027-04-01 100",
    ])
  })

  test("not after a cancellation, nor after a change that is unknown", () => {
    const cancel = call("periodic_cancel approved", "2027-03-01", 100, terms("2027-04-01"))
    expect(dueOf(submit, cancel)).toEqual(["2027-02-01 100", "2027-03-01 100"])
    expect(dueOf(submit, change("unknown"))).toEqual(["2027-02-01 100"])
    expect(subscriptionStateOf(historiesOf([submit, change("unknown")])[0], "2027-04-15")).toBe(
      "unknown",
    )
  })
})
