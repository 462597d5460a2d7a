import { DECLINED, IP, useSimulator } from "./harness"

const clover = useSimulator()
const KINDS = { authorize: "authorization", sale: "sale" }

async function pay(method, number?, card?) {
  const token = await clover.token(number, card)
  const result = await clover.client[method]({ amount: "10.00", token, ip: IP })
  const opening = { kind: KINDS[method], amount: "10.00" }
  const { chargeId } = result
  const around = () => ({ from: Date.now() - 60_000, to: new Date() })
  return {
    result,
    chargeId,
    capture: (amount) => clover.client.capture({ chargeId, amount, ip: IP }),
    refund: (amount) => clover.client.refund({ chargeId, amount }),
    void: () => clover.client.void({ chargeId }),
    read: async (known = opening) =>
      (await clover.client.readCharge({ chargeId, ...known })).charge,
    find: () => clover.client.findCharge({ token, ...around(), ...opening }),
  }
}
const books = async () => (await clover.control("/orders")).orders

it("authorizes, captures a part and refunds twice", async () => {
  const payment = await pay("authorize", "378282246310005", { cvv: "9999", address_zip: "78701" })
  expect(payment.result).toMatchObject({
    outcome: "approved",
    amount: "10.00",
    card: { brand: "american-express", last4: "0005", expMonth: 3, expYear: 2098 },
    checks: { street: "unchecked", zip: "match", cardCode: "mismatch" },
  })
  expect(await payment.capture("8.00")).toMatchObject({ outcome: "approved", amount: "8.00" })
  const first = await payment.refund("1.25")
  const second = await payment.refund(2)
  expect(await payment.read()).toMatchObject({
    status: "captured",
    authorized: "10.00",
    captured: "8.00",
    refunded: "3.25",
    refunds: [
      { id: first.refundId, amount: "1.25" },
      { id: second.refundId, amount: "2.00" },
    ],
  })
  expect(await books()).toMatchObject([{ gateway: "clover", held: 0, captured: 800, net: 475 }])
})

describe("a charge's state", () => {
  const STORIES = [
    ["authorize"],
    ["authorize", ["void"]],
    ["authorize", ["capture", 10]],
    ["authorize", ["capture", 6]],
    ["authorize", ["capture", 6], ["refund", 2]],
    ["authorize", ["capture", 6], ["refund", 6]],
    ["authorize", ["capture", 10], ["refund", 10]],
    ["authorize", ["capture", 10], ["settle"], ["refund", 10]],
    ["authorize", ["capture", 10], ["refund", 4], ["refund", 6]],
    ["sale"],
    ["sale", ["void"]],
    ["sale", ["refund", 3]],
    ["sale", ["settle"], ["refund", 10]],
  ]
  const SWITCHES = ["2024", "2023", "2021"].flatMap((cloverFields) =>
    [
      ...["refunded", "reversed", "missing", "refused"].map((cloverVoid) => ({ cloverVoid })),
      ...["lowers-amount", "keeps-hold", "no-partial-refund"].map((each) => ({
        cloverPartialCapture: each,
      })),
      ...["included", "added"].map((cloverSurcharge) => ({ cloverSurcharge })),
    ].map((each) => ({ cloverFields, ...each })),
  )
  const centsOf = (dollars) => Math.round(dollars * 100)

  it.each(SWITCHES)("is never wrong under %j", async (switches) => {
    await clover.control("/behaviour", switches)
    for (const [method, ...steps] of STORIES) {
      const payment = await pay(method)
      for (const [step, amount] of steps) {
        await (step === "settle" ? clover.control("/settle", {}) : payment[step](amount))
      }
      const truth = (await books()).at(-1)
      const isOver = truth.voided || (truth.captured > 0 && truth.net === 0)
      for (const charge of [await payment.read(), await payment.read({})]) {
        const story = { method, steps, charge, truth }
        const claims = []
        if (!charge) claims.push(isOver && switches.cloverVoid === "missing")
        else if (charge.status === "voided") claims.push(isOver)
        else if (charge.status === "authorized") claims.push(!isOver && truth.captured === 0)
        else if (truth.voided) claims.push(charge.captured === charge.refunded)
        else {
          claims.push(charge.status === "unclear" || truth.captured > 0)
          claims.push(charge.captured === null || centsOf(charge.captured) === truth.captured)
          claims.push(charge.refunded === null || centsOf(charge.refunded) === truth.credited)
        }
        claims.push([undefined, null, payment.result.amount].includes(charge?.authorized))
        expect({ ...story, claims }).toEqual({ ...story, claims: claims.map(() => true) })
      }
      // Only an old reply leaves it open whether a lone full refund followed a capture.
      if (switches.cloverFields === "2024" || !isOver) {
        expect((await payment.read())?.status).not.toBe("unclear")
      }
    }
  })

  it("gives a partial capture's amount only where the reply shows it", async () => {
    const payment = await pay("authorize")
    await payment.capture(6)
    await clover.control("/behaviour", { cloverFields: "2021" })
    expect(await payment.read()).toMatchObject({ status: "captured", captured: null })
    await clover.control("/behaviour", { cloverPartialCapture: "lowers-amount" })
    expect(await payment.read()).toMatchObject({ captured: "6.00", authorized: null })
  })

  it("shows what was done in the dashboard, which is no call of the store's", async () => {
    const { chargeId: oid, read } = await pay("authorize")
    await clover.control("/clover/dashboard", { action: "capture", oid, amount: "9.10" })
    await clover.control("/clover/dashboard", { action: "refund", oid, amount: 4 })
    expect(await read()).toMatchObject({ captured: "9.10", refunded: "4.00" })
    expect((await clover.control("/transactions")).transactions).toHaveLength(1)
  })
})

describe("an approval for another amount", () => {
  it.each(["included", "added"])("shows a surcharge that is %s", async (cloverSurcharge) => {
    await clover.control("/behaviour", { cloverSurcharge })
    const { result, find } = await pay("sale")
    expect(result).toMatchObject({ outcome: "approved", amount: "10.30", hasSurcharge: true })
    expect((await find()).charge).toMatchObject({ authorized: "10.30", captured: "10.30" })
  })

  it("shows a partial approval", async () => {
    expect((await pay("authorize", "4000000000000085")).result.amount).toBe("5.00")
  })
})

describe("refusals", () => {
  it.each([
    ["coded", ["amount_too_large", null, "already_captured", "no_authorization"]],
    ["vague", ["refused", null, "refused", "refused"]],
    ["approved", [null, null, null, null]],
  ])("reads %s replies to bad captures", async (cloverBadCapture, reasons) => {
    await clover.control("/behaviour", { cloverBadCapture })
    const [payment, old] = [await pay("authorize"), await pay("authorize")]
    const results = [await payment.capture(11), await payment.capture(5), await payment.capture(1)]
    await clover.control("/clock", { advanceDays: 8 })
    results.push(await old.capture(10))
    expect(results.map(({ reason }) => reason)).toEqual(reasons)
  })

  it("reads a refused void, and a refund that failed in a 200", async () => {
    await clover.control("/behaviour", { cloverVoid: "refused" })
    expect((await (await pay("authorize")).void()).outcome).toBe("failed")
    expect((await (await pay("sale", "4000000000005126")).refund(1)).outcome).toBe("failed")
    expect(await books()).toMatchObject([{ held: 1000 }, { net: 1000 }])
  })

  it.each(["charges", "all", "none"])("is not replayed with idempotency for %s", async (value) => {
    await clover.control("/behaviour", { cloverIdempotency: value })
    const sale = { amount: 10, token: await clover.token(), ip: IP }
    const { chargeId } = await clover.client.sale(sale)
    expect((await clover.client.sale(sale)).reason).toBe("token_used")
    for (const amount of [1, 1]) await clover.client.refund({ chargeId, amount })
    expect(await books()).toMatchObject([{ net: 800 }])
  })
})

describe("a lost reply", () => {
  const FAULTS = [
    [{ kind: "drop-before" }, "connection_lost", false],
    [{ kind: "drop-after" }, "connection_lost", true],
    [{ kind: "garbage" }, "unreadable_reply", true],
    [{ kind: "http-500" }, "http_error", true],
    [{ kind: "http-500", booked: false }, "http_error", false],
    [{ kind: "error", text: "new_code", booked: true }, "unrecognized_error", true],
  ]

  it.each(FAULTS)(
    "%j is unknown, sent once, and can be looked up",
    async (fault, reason, booked) => {
      await clover.control("/faults", fault)
      const lost = await pay("authorize")
      expect(lost.result).toMatchObject({ outcome: "unknown", reason, sent: true })
      expect((await lost.find()).status).toBe(booked ? "found" : "absent")

      for (const [method, step, amount, state] of [
        ["authorize", "capture", 6, { captured: booked ? "6.00" : "0.00" }],
        ["authorize", "void", undefined, { status: booked ? "voided" : "authorized" }],
        ["sale", "refund", 2, { refunded: booked ? "2.00" : "0.00" }],
      ]) {
        const payment = await pay(method)
        await clover.control("/faults", fault)
        expect((await payment[step](amount)).reason).toBe(reason)
        expect(await payment.read()).toMatchObject(state)
      }
      const { transactions } = await clover.control("/transactions")
      expect(transactions.map(({ ordertype }) => ordertype).join(" ")).toBe(
        "PREAUTH PREAUTH POSTAUTH PREAUTH VOID SALE CREDIT",
      )
    },
  )

  it("times out on a stall", async () => {
    await clover.control("/faults", { kind: "stall", ordertype: "SALE" })
    const sale = { amount: 1, token: await clover.token(), ip: IP }
    expect((await clover.client.sale(sale, { timeoutMs: 400 })).reason).toBe("timeout")
  })

  it("finds a decline only where declines are listed", async () => {
    const { result, find, chargeId } = await pay("sale", DECLINED)
    expect(result).toMatchObject({ outcome: "declined", gatewayCode: "card_declined" })
    expect((await find()).charge).toMatchObject({ id: chargeId, status: "declined" })
    await clover.control("/behaviour", { cloverListsDeclines: false })
    expect((await find()).status).toBe("absent")
  })

  it("finds a charge once it is listed, though Clover's clock is days from ours", async () => {
    await clover.control("/behaviour", { cloverListDelayMs: 60_000 })
    await clover.control("/clock", { advanceDays: 3 })
    const { find } = await pay("sale")
    expect((await find()).status).toBe("absent")
    await clover.control("/clock", { advanceDays: 1 })
    expect((await find()).status).toBe("found")
  })

  it("finds a charge on the second page, and is unclear when a page is lost", async () => {
    const { find } = await pay("sale")
    for (let count = 0; count < 105; count++) await pay("sale")
    expect((await find()).status).toBe("found")
    await clover.control("/faults", { kind: "garbage", ordertype: "LOOKUP" })
    expect((await find()).status).toBe("unclear")
  })
})

describe("rate limits", () => {
  async function burst(client, size, latencyMs = 20) {
    await clover.control("/behaviour", { cloverRateLimits: true, latencyMs })
    const tokens = await Promise.all(Array.from({ length: size }, () => clover.token()))
    const results = await Promise.all(
      tokens.map((token) => client.sale({ amount: 1, token, ip: IP })),
    )
    expect(results.map(({ outcome }) => outcome)).toEqual(Array(size).fill("approved"))
    expect(await books()).toHaveLength(size)
    return clover.control("/clover/limits")
  }

  it("are kept by default", async () => {
    expect(await burst(clover.newClient(), 40)).toMatchObject({ calls: 40, rateLimited: 0 })
  })

  it("are waited out when others have used them up", async () => {
    const { rateLimited } = await burst(clover.client, 12, 500)
    expect(rateLimited).toBeGreaterThan(0)
  })
})

describe("testConnection", () => {
  it("passes a good account, and moves no money", async () => {
    const test = await clover.client.testConnection(clover.simulator.clover)
    expect(test).toMatchObject({ ok: true, publicTokenChecked: true })
    expect((await clover.control("/transactions")).transactions).toEqual([])
  })

  it.each([
    ["wrong_private_token", () => ({ privateToken: "wrong" })],
    ["wrong_public_token", () => ({ publicToken: "wrong" })],
    ["wrong_environment", () => ({ privateToken: "other-1", publicToken: "other-2" })],
    ["tokens_swapped", (own) => ({ privateToken: own.publicToken, publicToken: own.privateToken })],
    ["same_token", (own) => ({ publicToken: own.privateToken })],
    ["invalid_merchant_id", () => ({ merchantId: "123456789012" })],
    ["handshake_failed", (own) => ({ url: own.url.replace("http:", "https:") })],
  ])("names %s", async (problem, change) => {
    const account = { ...clover.simulator.clover, ...change(clover.simulator.clover) }
    const test = await clover.newClient(account).testConnection(account)
    expect(test).toMatchObject({ ok: false, problem })
  })
})
