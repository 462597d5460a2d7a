import { CARD, tagsOf, until, useSimulator } from "./harness"

const gateway = useSimulator()
const sale = (oid = "a", options = {}) =>
  gateway.post(gateway.order("SALE", { oid, amount: "1.00", creditcard: CARD }), options)
const transactions = async () => (await gateway.get("/transactions")).transactions
const arrived = () => until(async () => (await transactions()).length > 0)

it("lists every request, in order", async () => {
  await gateway.pay("Preauth", "a", "012.5")
  await gateway.send("void", { oid: "b" })
  await gateway.send("Calcshipping", { shipping: { state: "TX", carrier: 1, weight: 1 } })
  await gateway.post("<order")
  expect(await transactions()).toEqual([
    { ordertype: "PREAUTH", oid: "a", chargetotal: "012.5", approved: true },
    { ordertype: "VOID", oid: "b", chargetotal: null, approved: false },
    { ordertype: "CALCSHIPPING", oid: null, chargetotal: null, approved: true },
    { ordertype: "", oid: null, chargetotal: null, approved: false },
  ])
})

it("shows requests without their secrets", async () => {
  const item = { id: "1", price: "1", quantity: "1" }
  await gateway.pay("SALE", "a", "1.00", {
    creditcard: { ...CARD, cvmvalue: "123", track: "secret" },
    telecheck: { account: "1", dl: "2", ssn: "3", dlstate: "CA" },
    items: { item: { ...item, options: { option: { name: "Size", value: "XL" } } } },
  })
  const [request] = (await gateway.get("/requests")).requests
  expect(request.creditcard).toEqual({ ...CARD, cardnumber: "1111" })
  expect(request.telecheck).toEqual({ dlstate: "CA" })
  expect(request.items).toEqual([{ ...item, options: [{ name: "Size", value: "XL" }] }])
})

describe("faults", () => {
  it.each([
    [{ kind: "drop-before" }, /socket hang up/, false],
    [{ kind: "drop-after" }, /socket hang up/, true],
    [{ kind: "garbage" }, /^200 <html>/, true],
    [{ kind: "garbage", booked: false }, /^200 <html>/, false],
    [{ kind: "http-500" }, /^500/, true],
    [{ kind: "http-500", booked: false }, /^500/, false],
    [{ kind: "decline" }, /SGS-000001/, false],
    [{ kind: "error", text: "a < b" }, /<r_error>a &lt; b</, false],
    [{ kind: "error", text: "Timeout", booked: true }, /<r_error>Timeout</, true],
  ])("%j spoils one request", async (fault, seen, booked) => {
    await gateway.set("/faults", fault)
    expect(await sale().then(({ status, text }) => `${status} ${text}`, String)).toMatch(seen)
    expect((await gateway.books("a"))?.net).toBe(booked ? 100 : undefined)
    await sale("b")
    expect((await transactions()).map((row) => row.approved)).toEqual([booked, true])
  })

  it("queue up, each waiting for its order type", async () => {
    await gateway.set("/faults", { kind: "error", text: "void", ordertype: "Void" })
    await gateway.set("/faults", { kind: "error", text: "first", ordertype: "sale" })
    await gateway.set("/faults", { kind: "error", text: "second" })
    expect(tagsOf((await sale()).text).error).toBe("first")
    expect(tagsOf((await sale()).text).error).toBe("second")
    expect(tagsOf((await sale()).text).error).toBe("")
    await gateway.control("DELETE", "/faults")
    expect((await gateway.send("VOID", { oid: "a" })).error).toBe("")
  })

  it("holds a stalled reply until it is released", async () => {
    await gateway.set("/faults", { kind: "stall" })
    const reply = sale()
    await arrived()
    expect((await gateway.books("a")).net).toBe(100)
    expect(await gateway.set("/release")).toEqual({ released: 1 })
    expect(tagsOf((await reply).text).approved).toBe("APPROVED")
  })

  it("books a request in flight after its client has gone and a Void has missed it", async () => {
    await gateway.set("/faults", { kind: "stall", booked: false })
    const abort = new AbortController()
    const reply = sale("a", { signal: abort.signal })
    await arrived()
    abort.abort()
    await expect(reply).rejects.toThrow(/abort/)
    expect((await gateway.send("VOID", { oid: "a" })).error).toMatch(/No transaction to void/)
    await gateway.set("/release")
    expect((await gateway.books("a")).net).toBe(100)
    expect((await transactions()).map((row) => row.approved)).toEqual([true, false])
  })
})

it("delays replies", async () => {
  await gateway.set("/behaviour", { latencyMs: 200 })
  const start = performance.now()
  await sale()
  expect(performance.now() - start).toBeGreaterThan(190)
})

it.each(["empty-reply", "alert"])(
  "delays three handshakes and the request (%s)",
  async (refusedCertificate) => {
    await gateway.set("/behaviour", { roundTripMs: 50, refusedCertificate })
    const start = performance.now()
    expect((await sale()).text).toContain("<r_approved>APPROVED<")
    expect(performance.now() - start).toBeGreaterThan(190)
  },
)

it("goes back to how it started on a reset", async () => {
  const behaviour = await gateway.get("/behaviour")
  await gateway.set("/faults", { kind: "stall", booked: false })
  const stalled = sale().catch(String)
  await arrived()
  await gateway.set("/faults", { kind: "decline" })
  expect(await gateway.set("/behaviour", { voidPreauth: false })).toEqual({
    ...behaviour,
    voidPreauth: false,
  })
  await gateway.set("/reset")
  expect(await stalled).toMatch(/socket hang up/)
  expect(await gateway.get("/behaviour")).toEqual(behaviour)
  expect(await transactions()).toEqual([])
  expect(tagsOf((await sale()).text).approved).toBe("APPROVED")
})

it.each([
  ["/faults", "{", /not JSON/],
  ["/faults", { kind: "fire" }, /^kind:.*drop-before/],
  ["/faults", { kind: "stall", ordertype: "REFUND" }, /^ordertype:.*CREDIT/],
  ["/faults", { kind: "error" }, /^text:/],
  ["/behaviour", { latency: 1 }, /latency/],
  ["/behaviour", { latencyMs: -1 }, /^latencyMs:/],
  ["/clock", {}, /either now or advanceDays/],
  ["/clock", { now: "2030-02-30" }, /^now: expected a day/],
  ["/clock", { now: "1999-01-01" }, /2000 to 2099/],
  ["/rules", " ".repeat(1_100_000), /larger than/],
])("names the cause when %s gets bad input (%#)", async (path, body, cause) => {
  expect(await gateway.control("POST", path, body)).toEqual({
    status: 400,
    body: { error: expect.stringMatching(cause) },
  })
})

it("lists its routes for an unknown one", async () => {
  const { status, body } = await gateway.control("GET", "/settle")
  expect([status, body.routes]).toEqual([404, expect.arrayContaining(["POST /settle"])])
})

it("rejects a web page from elsewhere", async () => {
  const request = { method: "POST", headers: { origin: "https://shop.example" } }
  expect((await fetch(`${gateway.simulator.controlUrl}/reset`, request)).status).toBe(403)
})
