import fc from "fast-check"
import { useSimulator } from "./harness"

const gateway = useSimulator()
const follow = (ordertype, amount?, tdate?) =>
  gateway.send(ordertype, { oid: "a", amount, transactiondetails: { tdate } })
const errorOf = async (ordertype, amount?, tdate?) => (await follow(ordertype, amount, tdate)).error
const open = (ordertype) => gateway.pay(ordertype, "a", "10.00")
const books = () => gateway.books("a")

describe("Postauth", () => {
  it("captures once, and releases the rest", async () => {
    await open("PREAUTH")
    expect(await errorOf("POSTAUTH", "10.01")).toMatch(/exceeds/)
    expect(await follow("POSTAUTH", "6.00")).toMatchObject({ message: "ACCEPTED", avs: "    " })
    expect(await errorOf("POSTAUTH", "4.00")).toMatch(/already been captured/)
    expect(await books()).toMatchObject({ held: 0, captured: 600 })
  })

  it("needs a hold that still stands", async () => {
    expect(await errorOf("POSTAUTH", "1.00")).toMatch(/^SGS-005002/)
    await open("PREAUTH")
    await gateway.set("/clock", { advanceDays: 29 })
    expect((await books()).held).toBe(1000)
    await gateway.set("/clock", { advanceDays: 2 })
    expect((await books()).held).toBe(0)
    expect(await errorOf("POSTAUTH", "1.00")).toMatch(/^SGS-005002/)
    expect(await errorOf("VOID")).toMatch(/^SGS-005002/)
  })

  it("takes a Forced Ticket with a card and no earlier order", async () => {
    const transactiondetails = { reference_number: "NEW123456" }
    await gateway.pay("POSTAUTH", "a", "7.00", { transactiondetails })
    expect(await books()).toMatchObject({ captured: 700 })
  })
})

describe("Credit", () => {
  it("refunds up to what was captured, in parts", async () => {
    await open("SALE")
    await follow("CREDIT", "4.00")
    await gateway.set("/settle")
    expect(await errorOf("CREDIT", "6.01")).toMatch(/exceeds/)
    await follow("CREDIT", "6.00")
    expect(await books()).toMatchObject({ captured: 1000, credited: 1000, net: 0, settled: true })
  })

  it("is refused on a mere hold, and on an account without credits", async () => {
    await open("PREAUTH")
    expect(await errorOf("CREDIT", "1.00")).toMatch(/^SGS-005002/)
    await gateway.set("/behaviour", { creditsEnabled: false })
    expect(await errorOf("CREDIT", "1.00")).toMatch(/^SGS-011202/)
  })

  it("goes to a card when there is no order", async () => {
    const { ordernum } = await gateway.pay("CREDIT", undefined, "3.00")
    expect(await gateway.books(ordernum)).toMatchObject({ credited: 300, net: -300 })
  })
})

describe("Void", () => {
  it("releases a hold, once", async () => {
    await open("PREAUTH")
    expect((await follow("VOID")).approved).toBe("APPROVED")
    expect(await books()).toMatchObject({ held: 0, voided: true })
    expect(await errorOf("VOID")).toMatch(/already been voided/)
    expect(await errorOf("POSTAUTH", "1.00")).toMatch(/^SGS-005002/)
  })

  it("finds nothing in an unknown order, or in a hold that may not be voided", async () => {
    expect(await errorOf("VOID")).toBe("SGS-005002: No transaction to void found.")
    await gateway.set("/behaviour", { voidPreauth: false })
    await open("PREAUTH")
    expect(await errorOf("VOID")).toBe("SGS-005002: No transaction to void found.")
    expect((await books()).held).toBe(1000)
  })

  it("is refused after settlement, in either wording", async () => {
    await open("SALE")
    await gateway.set("/settle")
    expect(await errorOf("VOID")).toMatch(/already been settled/)
    await gateway.set("/behaviour", { refusalWording: "vague" })
    expect(await errorOf("VOID")).toMatch(/No transaction to void/)
  })

  it("takes the transaction that tdate names, or else the latest", async () => {
    const replies = [await open("SALE")]
    for (const amount of ["1.00", "2.00", "4.00"]) replies.push(await follow("CREDIT", amount))
    expect(new Set(replies.map((reply) => reply.tdate)).size).toBe(4)

    expect(await errorOf("VOID", undefined, "1")).toMatch(/No transaction to void/)
    expect(await errorOf("VOID", undefined, replies[0].tdate)).toMatch(/has credits/)
    await follow("VOID", undefined, replies[1].tdate)
    await follow("VOID")
    expect(await books()).toMatchObject({ captured: 1000, credited: 200, voided: false })
  })

  it.each([
    [true, 600],
    [false, 0],
  ])("of a Postauth, with voidPostauthRestoresHold %s, holds %d", async (restores, held) => {
    await gateway.set("/behaviour", { voidPostauthRestoresHold: restores })
    const { tdate } = await open("PREAUTH")
    await follow("POSTAUTH", "6.00")
    expect(await errorOf("VOID", undefined, tdate)).toMatch(/already been captured/)
    await follow("VOID")
    expect(await books()).toMatchObject({ held, captured: 0 })
  })
})

describe("the batch", () => {
  it.each([
    ["2030-01-15T18:00:00-08:00", "2030-01-15T18:59:00-08:00", false],
    ["2030-01-15T18:00:00-08:00", "2030-01-15T19:00:00-08:00", true],
    ["2030-07-15T18:00:00-07:00", "2030-07-15T19:00:00-07:00", true],
    ["2030-07-15T19:30:00-07:00", "2030-07-16T18:30:00-07:00", false],
  ])("from %s to %s is settled: %s", async (from, to, settled) => {
    await gateway.set("/clock", { now: from })
    await open("SALE")
    await gateway.set("/clock", { now: to })
    expect((await books()).settled).toBe(settled)
  })
})

it("keeps books that match its replies, whatever is sent in whatever order", async () => {
  const step = fc.record({
    ordertype: fc.constantFrom("POSTAUTH", "CREDIT", "CREDIT", "VOID", "VOID", "settle"),
    dollars: fc.integer({ min: 1, max: 11 }),
    target: fc.nat(),
  })
  const property = fc.asyncProperty(
    fc.constantFrom("SALE", "PREAUTH"),
    fc.array(step, { minLength: 3, maxLength: 8 }),
    async (first, steps) => {
      await gateway.set("/reset")
      const moves = [{ tdate: (await open(first)).tdate, cents: first === "SALE" ? 1000 : 0 }]
      for (const { ordertype, dollars, target } of steps) {
        const move = moves[target % moves.length]
        if (ordertype === "settle") await gateway.set("/settle")
        else if (ordertype === "VOID") {
          if (!(await errorOf("VOID", undefined, move.tdate))) move.cents = 0
        } else {
          const { error, tdate } = await follow(ordertype, dollars)
          if (!error) moves.push({ tdate, cents: dollars * (ordertype === "CREDIT" ? -100 : 100) })
        }
      }
      const { net, held, captured } = await books()
      expect(net).toBe(moves.reduce((sum, move) => sum + move.cents, 0))
      expect(net).toBeGreaterThanOrEqual(0)
      expect(held + captured).toBeLessThanOrEqual(1000)
    },
  )
  await fc.assert(property, { seed: 1129, numRuns: 25 })
})
