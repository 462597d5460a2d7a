import { withMissedPayment } from "../../src/payments/subscriptions/rules/history"
import { billAfterRefusal } from "../../src/payments/subscriptions/rules/periodic-bill"

const ENDLESS = { payments: null }
const LIMITED = { payments: 99, is_endless: true }
const DUPLICATE = { outcome: "declined", reason: "duplicate", gateway_text: "Duplicate" }
const REFUSED = { outcome: "failed", reason: "refused", gateway_text: "Invalid installments" }

it.each([
  ["a duplicate", DUPLICATE, 2599, ENDLESS, { amount: 2598, terms: ENDLESS }],
  ["a fifth duplicate", DUPLICATE, 2595, LIMITED, { amount: 2594, terms: LIMITED }],
  ["a sixth duplicate", DUPLICATE, 2594, ENDLESS, undefined],
  ["a refusal of no end", REFUSED, 2598, ENDLESS, { amount: 2598, terms: LIMITED }],
  ["a second refusal", REFUSED, 2599, LIMITED, undefined],
  ["a refusal of a bill with an end", REFUSED, 2599, { payments: 3 }, undefined],
  ["an outage", { ...REFUSED, gateway_text: null }, 2599, ENDLESS, undefined],
  ["a decline", { ...REFUSED, outcome: "declined" }, 2599, ENDLESS, undefined],
  ["an unknown outcome", { ...REFUSED, outcome: "unknown" }, 2599, ENDLESS, undefined],
])("chooses what to submit for $25.99 after %s", (_name, row, amount, terms, next) => {
  expect(billAfterRefusal(row, { amount, terms }, 2599)).toEqual(next)
})

it("never submits a bill of nothing", () => {
  expect(billAfterRefusal(DUPLICATE, { amount: 1, terms: ENDLESS }, 1)).toBeUndefined()
})

it.each([
  ["an extension", {}, "2027-02-15"],
  ["the same card, given again", { ip: "127.0.0.1" }, undefined],
])("tells whether a failed payment is still missed after %s", (_name, payer, missed) => {
  const terms = { ...LIMITED, every: { count: 1, unit: "month" } }
  const submit = { outcome: "approved", terms, ip: "127.0.0.1", created_at: new Date("2027-01-15") }
  const modify = { ...submit, ip: null, ...payer, created_at: new Date("2027-02-17") }
  const failed = { state: "failed", due_date: "2027-02-15" }
  const history = withMissedPayment({ submit, rows: [submit, modify] }, [failed])
  expect(history.missed?.due_date).toBe(missed)
})
