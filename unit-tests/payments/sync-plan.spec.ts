import fc from "fast-check"
import { DAY_MS } from "../../src/dates"
import { toCents } from "../../src/framework"
import { chargesOf, nextSyncOf, outstandingOn, planSync } from "../../src/payments/rules"
import { later, row, START } from "./rows"

const NOW = later(600)
const RUNS = { seed: 1, numRuns: 300 }
const amount = fc.integer({ min: 2, max: 50_000 })

const paymentOf = (id, cents, rest = {}) => ({
  ...{ id, amount: cents / 100, provider_id: "pp_first-data_card", canceled_at: null },
  ...{ payment_session_id: id, payment_collection_id: "collection", captures: [], refunds: [] },
  ...rest,
})

/** An order that is owed `owed`, with one payment for each list of ledger rows. */
function booksOf(owed, charges, { order: changes = {}, ...rest } = {}) {
  const payments = charges.map(({ payment }) => payment)
  const order = {
    ...{ id: "order_1", status: "pending", created_at: START, items: [], transactions: [] },
    summary: { pending_difference: owed / 100, transaction_total: 0 },
    payment_collections: [{ id: "collection", amount: owed / 100, payments, payment_sessions: [] }],
    ...changes,
  }
  return {
    ...{ id: order.id, cartId: "cart_1", order, subscriptions: [], plans: [], now: NOW },
    charges: charges.map(({ rows, payment }) => ({
      charge: chargesOf(rows)[0],
      payment,
      order,
      now: NOW,
    })),
    ...rest,
  }
}

const holds = fc.array(fc.record({ authorized: amount, carried: amount }), {
  minLength: 1,
  maxLength: 3,
})
const chargesFor = (list) =>
  list.map(({ authorized, carried }, at) => ({
    rows: [
      row("preauth approved", authorized, { gateway_order_id: `oid_${at}`, cart_id: "cart_1" }),
    ],
    payment: paymentOf(`pay_${at}`, Math.min(authorized, carried)),
  }))
const kindsIn = ({ findings }) => [...findings.values()].flat().map(({ kind }) => kind)

test("one round of steps makes the payments carry what is owed, as far as the holds go", () => {
  fc.assert(
    fc.property(holds, amount, (list, owed) => {
      const charges = chargesFor(list)
      for (const step of planSync(booksOf(owed, charges)).steps) {
        expect(step.do).toBe("resize")
        step.payment.amount = step.amount
      }
      const plan = planSync(booksOf(owed, charges))
      expect(plan.steps).toEqual([])

      const needed = charges.filter((_, at) => !plan.findings.get(`oid_${at}`).length)
      const carried = needed.reduce((sum, { payment }) => sum + toCents(payment.amount), 0)
      expect(carried).toBe(
        Math.min(
          owed,
          list.reduce((sum, { authorized }) => sum + authorized, 0),
        ),
      )
      expect(kindsIn(plan)).toEqual(Array(charges.length - needed.length).fill("hold_not_needed"))
      expect(toCents(outstandingOn(booksOf(owed, charges).order))).toBe(owed - carried)
    }),
    RUNS,
  )
})

test("a capture is asked for only of what is owed, once all that ships is fulfilled", () => {
  const item = fc.record({
    requires_shipping: fc.boolean(),
    detail: fc.record({ quantity: fc.nat(2), fulfilled_quantity: fc.nat(2) }),
  })
  fc.assert(
    fc.property(
      amount,
      amount,
      fc.array(item, { maxLength: 3 }),
      fc.boolean(),
      (authorized, owed, items, isOn) => {
        const charges = chargesFor([{ authorized, carried: owed }])
        const { steps } = planSync(
          booksOf(owed, charges, { order: { items }, capturesOnFulfillment: isOn }),
        )
        const isShipped =
          items.some(({ detail }) => detail.fulfilled_quantity > 0) &&
          items.every(
            (each) =>
              !each.requires_shipping || each.detail.fulfilled_quantity >= each.detail.quantity,
          )
        expect(steps.map((step) => [step.do, toCents(step.payment.amount)])).toEqual(
          isOn && isShipped ? [["capture", Math.min(authorized, owed)]] : [],
        )
      },
    ),
    RUNS,
  )
})

test("a canceled or deleted order has every hold voided and listed, and nothing captured", () => {
  fc.assert(
    fc.property(holds, amount, fc.boolean(), (list, owed, isDeleted) => {
      const snapshot = booksOf(owed, chargesFor(list), { order: { status: "canceled" } })
      if (isDeleted) for (const each of [snapshot, ...snapshot.charges]) each.order = undefined
      const plan = planSync({ ...snapshot, capturesOnFulfillment: true })
      expect(plan.steps.map((step) => step.do)).toEqual(list.map(() => "void"))
      expect(kindsIn(plan)).toHaveLength(list.length)
    }),
    RUNS,
  )
})

test("whatever the ledger and Medusa hold, they show the same cents or something is listed", () => {
  // Each refund as the gateway, the payment and the order have it.
  const refund = fc
    .tuple(
      fc.integer({ min: 1, max: 20 }),
      fc.array(fc.constantFrom(1, 1, 1, 0, 2), { minLength: 3, maxLength: 3 }),
    )
    .map(([dollars, copies]) => copies.map((times) => times * dollars))
  fc.assert(
    fc.property(fc.array(refund, { maxLength: 3 }), (refunds) => {
      const copies = (place) =>
        refunds
          .map((each, at) => ({ id: `refund_${at}`, amount: each[place], created_at: START }))
          .filter((each) => each.amount)
      const rows = copies(0).map(({ id, amount }) =>
        row("credit approved", amount * 100, { record_id: id }),
      )
      const payment = paymentOf("pay", 20_000, {
        captures: [{ id: "capture", amount: 200, created_at: START }],
        refunds: copies(1).map((each) => ({ ...each, status: "succeeded" })),
      })
      const transactions = [
        { reference: "capture", reference_id: "capture", amount: 200 },
        ...copies(2).map(({ id, amount }) => ({
          reference: "refund",
          reference_id: id,
          amount: -amount,
        })),
      ]
      const nets = [0, 1, 2].map((place) =>
        copies(place).reduce((net, each) => net - each.amount, 200),
      )
      const order = { transactions, summary: { pending_difference: 0, transaction_total: nets[2] } }
      const charge = {
        rows: [row("sale approved", 20_000, { cart_id: "cart_1" }), ...rows],
        payment,
      }
      const plan = planSync(booksOf(0, [charge], { order }))

      if (new Set(nets).size > 1) expect(kindsIn(plan)).not.toEqual([])
      if (refunds.every((each) => new Set(each).size === 1))
        expect([kindsIn(plan), plan.steps]).toEqual([[], []])
      expect(plan.steps.filter((step) => step.do !== "record")).toEqual([])
    }),
    RUNS,
  )
})

test("a hold is looked at within a day, however old it is", () => {
  fc.assert(
    fc.property(amount, fc.nat(400), (authorized, days) => {
      const now = new Date(NOW.getTime() + days * DAY_MS)
      const plan = planSync(
        booksOf(authorized, chargesFor([{ authorized, carried: authorized }]), { now }),
      )
      expect(nextSyncOf(plan, now).getTime() - now.getTime()).toBeLessThan(DAY_MS)
    }),
    RUNS,
  )
})

test.each([
  ["global_gateway", "visa", 4.5, undefined],
  ["global_gateway", "visa", 5.5, /has 2 days left\. Capture it, or void the hold\.$/],
  ["global_gateway", "mastercard", 6.5, /has 1 day left/],
  ["global_gateway", "visa", 11, /over 7 days old.*can still be captured/],
  ["global_gateway", "visa", 31, /over 30 days old.*probably be refused/],
  ["clover", "visa", 11, /over 7 days old/],
  ["clover", "discover", 11, /over 7 days old/],
  ["clover", "mastercard", 11, undefined],
  ["clover", "mastercard", 28.5, /has 2 days left/],
])("a hold at %s on a %s, after %d days, is listed as %s", (gateway, brand, days, words) => {
  const rows = [row("preauth approved", 1000, { gateway, brand })]
  const snapshot = booksOf(1000, [{ rows, payment: paymentOf("pay", 1000) }])
  snapshot.charges[0].now = new Date(START.getTime() + days * DAY_MS)
  const messages = planSync(snapshot)
    .findings.get("a")
    .map(({ message }) => message)
  expect(messages).toEqual(words ? [expect.stringMatching(words)] : [])
})

test.each([
  [START, ["drop"]],
  [NOW, []],
])("a payment of ours that no charge stands behind, made at %s, needs %j", (created_at, steps) => {
  const snapshot = booksOf(1000, [{ rows: [], payment: paymentOf("pay", 1000, { created_at }) }])
  expect(planSync({ ...snapshot, charges: [] }).steps.map((step) => step.do)).toEqual(steps)
})
