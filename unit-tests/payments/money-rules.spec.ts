import { BigNumber, MathBN } from "@medusajs/framework/utils"
import fc from "fast-check"
import { cents } from "../../src/gateway"
import { toCents } from "../../src/framework"
import {
  chargesOf,
  decideCapture,
  decideRefund,
  mayTryAgain,
  priorAttempts,
  statusOf,
  netCapturedBy,
} from "../../src/payments/rules"
import { charge, later, row } from "./rows"

test.each([
  ["1.005", 101],
  [1.005, 101],
  ["86.39384596284", 8639],
  ["19.484999999999998", 1949],
  ["19.4849999999", 1948],
  ["0.004999", 0],
  ["-0.001", 0],
])("%s dollars round half up to %i cents", (amount, expected) => {
  expect(toCents(amount)).toBe(expected)
})

test("an amount near half a cent comes to the same cents once Medusa has stored it", () => {
  const nearHalf = fc
    .tuple(fc.nat(10_000_000), fc.integer({ min: -99, max: 99 }), fc.integer({ min: 10, max: 20 }))
    .map(([whole, off, digits]) => MathBN.sum(MathBN.div(whole + 0.5, 100), `${off}e-${digits}`))
  fc.assert(
    fc.property(nearHalf, (amount) => {
      expect(toCents(new BigNumber(new BigNumber(amount).raw!).numeric)).toBe(toCents(amount))
    }),
    { seed: 1, numRuns: 500 },
  )
})

test.each([
  [["preauth approved"], "authorized", 0],
  [["preauth declined"], "refused", 0],
  [["preauth unknown", "void failed"], "unknown", 0],
  [["sale unknown", "void approved"], "voided", 0],
  [["preauth approved", "postauth in_flight"], "in_flight", 0],
  [["preauth approved", "postauth failed", "postauth approved"], "captured", 1000],
  [["sale approved", "credit unknown"], "unknown", 1000],
  [["sale approved", "check_return approved"], "returned", 0],
])("%j stands as %s, with %i cents taken", (words, status, captured) => {
  const made = charge(...words.map((each) => row(each)))
  expect([statusOf(made), netCapturedBy(made)]).toEqual([status, captured])
})

test("a capture that the gateway made and Medusa lost is not sent again", () => {
  const lost = row("postauth approved", 500, { record_id: "gone" })
  const capture = { id: "new", amount: 5 }
  const payment = { captures: [capture], refunds: [] }
  const step = decideCapture({ charge: charge(row("preauth approved"), lost), payment }, capture, 0)
  expect(step).toEqual({ do: "relabel", row: lost })
})

test("an open change also refuses the spare cent, which the gateway is never asked for", () => {
  const refund = { id: "spare", amount: 0.01, status: "pending" }
  const whole = { id: "whole", amount: 10, status: "succeeded" }
  const payment = { captures: [{ id: "capture", amount: 10 }], refunds: [whole, refund] }
  const order = {
    open_change: { change_type: "edit" },
    summary: { pending_difference: 0 },
    transactions: [
      { reference_id: "capture", amount: 10 },
      { reference_id: "whole", amount: -10 },
    ],
  }
  const made = charge(row("sale approved"), row("credit approved", 1000, { record_id: "whole" }))
  expect(() => decideRefund({ charge: made, payment, order }, refund)).toThrow(
    expect.objectContaining({ code: "order_change_open" }),
  )
})

test("any split of a capture into refunds returns exactly what was captured", () => {
  const millicents = fc.integer({ min: 1, max: 5_000_000 })
  fc.assert(
    fc.property(
      fc.array(millicents, { minLength: 1, maxLength: 8 }),
      fc.integer({ min: 0, max: 1000 }),
      (parts, over) => {
        const total = 1000 + parts.reduce((sum, part) => sum + part)
        const payment = { captures: [{ id: "capture", amount: total / 1e5 }], refunds: [] }
        const rows = [row("sale approved", toCents(total / 1e5))]
        // Medusa lets the last one be up to a cent too large.
        for (const [at, part] of [...parts, 1000 + over].entries()) {
          const refund = { id: `refund_${at}`, amount: part / 1e5, status: "pending" }
          payment.refunds.push(refund)
          const step = decideRefund({ charge: charge(...rows), payment }, refund)
          expect(["send", "nothing"]).toContain(step.do)
          if (step.do === "send")
            rows.push(row("credit approved", step.amount, { record_id: refund.id }))
          refund.status = "succeeded"
          expect(netCapturedBy(charge(...rows))).toBeGreaterThanOrEqual(0)
        }
        expect(netCapturedBy(charge(...rows))).toBe(0)
      },
    ),
    { seed: 1, numRuns: 200 },
  )
})

test.each([
  [[], "charge"],
  [[row("preauth in_flight")], "wait"],
  [[row("preauth unknown")], "charge"],
  [[row("sale unknown")], "block"],
  [[row("sale unknown"), row("void failed")], "block"],
  [[row("sale unknown"), row("void approved")], "charge"],
  [[row("sale approved")], "adopt"],
  [[row("sale approved", 999)], "reverse"],
  [[row("sale approved", 1000, { released_at: later(1) })], "reverse"],
  [[row("preauth approved", 1000, { released_at: later(1) })], "charge"],
])("earlier attempts %# decide what a new one does", (rows, expected) => {
  const attempt = {
    amount: cents(1000),
    tender: null,
    paidSessionIds: [],
    triedIds: [],
    now: later(60),
  }
  expect(priorAttempts(chargesOf(rows), attempt).do).toBe(expected)
})

describe("a Void is tried again by itself", () => {
  const unreachable = () => row("void failed", 1000, { reason: "unreachable" })
  const refused = (at) =>
    row("void failed", 1000, { reason: "nothing_to_void", created_at: later(at) })

  test("after a pause that doubles, eight times at most", () => {
    const may = (tries, seconds) =>
      mayTryAgain(Array.from({ length: tries }, unreachable), row("sale approved"), later(seconds))
    expect([may(1, 59), may(1, 60), may(3, 239), may(3, 240), may(8, 1e6)]).toEqual([
      false,
      true,
      false,
      true,
      false,
    ])
  })

  test("never when one may have got through", () => {
    expect(mayTryAgain([row("void unknown")], row("sale approved"), later(1e6))).toBe(false)
  })

  test("after a refusal only if the payment could still have been on its way", () => {
    expect(mayTryAgain([refused(1)], row("sale unknown"), later(999))).toBe(true)
    expect(mayTryAgain([refused(131)], row("sale unknown"), later(999))).toBe(false)
    expect(mayTryAgain([refused(1)], row("sale approved"), later(999))).toBe(false)
  })
})
