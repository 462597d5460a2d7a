import { CARD, useSimulator } from "./harness"

const gateway = useSimulator()
const terms = { installments: 4, periodicity: "monthly", startdate: "20280131" }
const bill = (action, change = {}, parts = {}) =>
  gateway.pay("SALE", "a", "5.00", { periodic: { action, ...terms, ...change }, ...parts })
const schedule = async () => (await gateway.get("/schedules")).schedules[0]
const dates = async () => (await schedule()).payments.map((payment) => payment.date)
const moveTo = (now) => gateway.set("/clock", { now })

beforeEach(() => moveTo("2028-01-10"))

it.each([
  [{}, ["2028-01-31", "2028-02-29", "2028-03-31", "2028-04-30"]],
  [{ periodicity: "m13", installments: 2 }, ["2028-01-31", "2029-02-28"]],
  [{ periodicity: "weekly", installments: 2 }, ["2028-01-31", "2028-02-07"]],
  [{ periodicity: "biweekly", installments: 2 }, ["2028-01-31", "2028-02-14"]],
  [{ periodicity: "bimonthly", installments: 2 }, ["2028-01-31", "2028-03-31"]],
  [{ periodicity: "d30", installments: 3 }, ["2028-01-31", "2028-03-01", "2028-03-31"]],
  [
    { periodicity: "y2", startdate: "20280229", installments: -1 },
    ["2028-02-29", "2030-02-28", "2032-02-29"],
  ],
])("charges %j on its days", async (change, days) => {
  expect((await bill("Submit", change)).approved).toBe("SUBMITTED")
  expect(await gateway.books("a")).toBeUndefined()
  await moveTo("2033-01-01")
  expect(await dates()).toEqual(days)
  expect(await gateway.books("a")).toMatchObject({ net: 500 * days.length, settled: true })
})

it("charges when the day begins in the Pacific zone", async () => {
  await bill("SUBMIT")
  await moveTo("2028-01-31T07:30:00Z")
  expect(await dates()).toEqual([])
  await moveTo("2028-01-31T08:00:00Z")
  expect(await schedule()).toMatchObject({ state: "active", nextDate: "2028-02-29" })
  expect(await gateway.books("a")).toMatchObject({ net: 500, settled: false })
})

it("advances by calendar days across the change to daylight time", async () => {
  await moveTo("2028-03-11T23:30:00-08:00")
  expect((await gateway.set("/clock", { advanceDays: 1 })).today).toBe("2028-03-12")
})

it("takes an immediate start at once", async () => {
  expect((await bill("SUBMIT", { startdate: "immediate" })).approved).toBe("APPROVED")
  expect(await dates()).toEqual(["2028-01-10"])
})

it.each([
  { startdate: "20280109" },
  { startdate: "20280230" },
  { startdate: "2028-02-01" },
  { periodicity: "m0" },
  { installments: 100 },
  { threshold: 6 },
  { action: "PAUSE" },
])("refuses %j", async (change) => {
  const [field] = Object.keys(change)
  expect((await bill("SUBMIT", change)).error).toBe(`SGS-002300: Invalid periodic ${field}.`)
  expect(await schedule()).toBeUndefined()
})

it("makes no subscription on a declined card, and no second one under an order id", async () => {
  const creditcard = { ...CARD, cardnumber: "4000000000000002" }
  expect((await bill("SUBMIT", {}, { creditcard, oid: "b" })).approved).toBe("DECLINED")
  await bill("SUBMIT")
  expect((await bill("SUBMIT")).error).toMatch(/^SGS-005003/)
  expect((await gateway.get("/schedules")).schedules).toHaveLength(1)
})

it.each([{ cardnumber: "4000000000000341" }, { cardexpmonth: "01", cardexpyear: "28" }])(
  "retries %j up to the threshold, and goes on with a new card",
  async (card) => {
    const change = { threshold: 2, startdate: "20280201" }
    await bill("SUBMIT", change, { creditcard: { ...CARD, ...card } })
    await moveTo("2028-02-20")
    expect(await dates()).toEqual(["2028-02-01", "2028-02-02", "2028-02-03"])
    expect(await schedule()).toMatchObject({ state: "failed", nextDate: null })
    await bill("MODIFY", change)
    expect(await schedule()).toMatchObject({ state: "active", nextDate: "2028-03-01" })
    expect((await gateway.books("a")).net).toBe(500)
  },
)

it("changes the amount and interval from the next payment on", async () => {
  await bill("SUBMIT")
  await moveTo("2028-02-01")
  await bill("MODIFY", { periodicity: "d10" }, { amount: "7.00" })
  await moveTo("2029-01-01")
  expect(await dates()).toEqual(["2028-01-31", "2028-02-29", "2028-03-10", "2028-03-20"])
  expect((await gateway.books("a")).net).toBe(2600)
})

it("starts a new run from a new start date", async () => {
  await bill("SUBMIT")
  await moveTo("2028-02-01")
  await bill("MODIFY", { startdate: "20280615", installments: 1 })
  await moveTo("2029-01-01")
  expect(await dates()).toEqual(["2028-01-31", "2028-06-15"])
  expect((await schedule()).state).toBe("finished")
})

it("cancels once, asking for the card as it is set to", async () => {
  const noCard = { creditcard: undefined }
  expect((await bill("CANCEL")).error).toMatch(/^SGS-005999/)
  await bill("SUBMIT")
  expect((await bill("MODIFY", {}, noCard)).error).toMatch(/^SGS-020011/)
  await gateway.set("/behaviour", { periodicModifyNeedsCard: false, periodicCancelNeedsCard: true })
  expect((await bill("MODIFY", {}, noCard)).approved).toBe("SUBMITTED")
  expect((await bill("CANCEL", {}, noCard)).error).toMatch(/^SGS-020011/)
  expect((await bill("CANCEL")).approved).toBe("SUBMITTED")
  expect((await bill("CANCEL")).error).toMatch(/^SGS-005999/)
  await moveTo("2029-01-01")
  expect(await schedule()).toMatchObject({ state: "cancelled", payments: [] })
})

it.each([
  ["none", "SUBMITTED", "SUBMITTED"],
  ["submit", "DUPLICATE", "SUBMITTED"],
  ["submit-and-modify", "DUPLICATE", "DUPLICATE"],
])("locks out an amount just paid in: %s", async (periodicLockout, submitted, modified) => {
  await gateway.set("/behaviour", { periodicLockout, duplicateLockoutMinutes: 10 })
  await gateway.pay("SALE", "first", "5.00")
  expect((await bill("SUBMIT", {}, { oid: "same" })).approved).toBe(submitted)
  expect((await bill("SUBMIT", {}, { amount: "4.99" })).approved).toBe("SUBMITTED")
  expect((await bill("MODIFY")).approved).toBe(modified)
})

it.each([
  ["endless", 12],
  ["once", 1],
  ["refused", undefined],
])("reads -1 installments as %s", async (periodicNoEnd, payments) => {
  await gateway.set("/behaviour", { periodicNoEnd })
  await bill("SUBMIT", { installments: -1 })
  await moveTo("2029-01-01")
  expect((await schedule())?.payments.length).toBe(payments)
})
