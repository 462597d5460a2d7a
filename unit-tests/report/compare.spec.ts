import { reconciledThrough } from "../../src/report"
import { kinds, oid, said, World } from "./world"

const DAY = 24 * 60
const without = (report, text) =>
  report
    .split("\r\n")
    .filter((line) => !text.test(line))
    .join("\r\n")

describe("learning", () => {
  it("asks once about a word that the ledger cannot teach, and leaves its order alone until then", async () => {
    const world = new World({ reportTypes: "codes" })
    world.send("sale", "a", 5000)
    world.send("sale", "b", 5100)
    world.terminal("return", oid("a"), 500)
    expect(await world.compare()).toMatchObject({
      questions: ["type:t5"],
      changes: [],
      problems: [{ kind: "question", line: 2 }],
    })
    world.memory.answers["type:t5"] = "return"
    expect(await world.compare()).toMatchObject({
      questions: [],
      changes: [{ operation: "credit" }],
      problems: [],
    })
  })

  it("reads a later file, in which nothing matches, by what an earlier one taught", async () => {
    const world = new World({
      reportTypes: "codes",
      reportApproval: "code",
      reportZone: "eastern",
    }).teach()
    await world.apply()
    world.wait(2 * DAY)
    world.terminal("return", oid("t1s"), 500)
    const { changes, reading } = await world.compare(world.report("from=2030-01-16"))
    expect(changes).toMatchObject([{ operation: "credit", time: world.time }])
    expect(reading.clock.zone.name).toBe("America/New_York")
  })

  it("believes the ledger before the manual, and a sign where one word serves for two types", async () => {
    const world = new World({ reportReturns: "negative" }).teach()
    world.send("sale", "a", 100)
    world.terminal("return", oid("t1s"), 500)
    const { changes, problems } = await world.compare(
      world.report().replace(/,(Sale|Return),/g, ",Credit,"),
    )
    expect([said(changes), problems]).toEqual([
      ["A Return of $5.00 was made in the Virtual Terminal."],
      [],
    ])
  })

  it("does not take a rare form of approval for an approval", async () => {
    const world = new World({ reportVoids: "in-approval" })
    for (const name of "abc") world.send("sale", name, 5000)
    world.terminal("void", oid("c"))
    expect((await world.compare()).questions).toEqual(["approval:v"])
  })

  it("does not take an emptied column for approvals", async () => {
    const world = new World().teach()
    const text = world.report().replace(/[YN]:\w+:?/g, "")
    expect((await world.compare(text)).questions).toEqual(["approval:"])
  })

  it("tells day from month by the ledger, and asks where that says nothing", async () => {
    const world = new World({}, "2030-01-02T18:00:00Z").teach()
    const dayFirst = (text) => text.replace(/(\d\d)\/(\d\d)\/2030/g, "$2.$1.2030")
    expect((await world.apply(dayFirst(world.report()))).days).toMatchObject([
      { day: "2030-01-02" },
    ])
    world.wait(DAY)
    world.terminal("return", oid("t1s"), 500)
    expect(await world.compare(dayFirst(world.report("from=2030-01-03")))).toMatchObject({
      questions: ["dates"],
      changes: [],
    })
  })
})

describe("a charge", () => {
  let world
  beforeEach(() => (world = new World().teach()))

  it("has each Return entered once, through files that overlap, lie apart or have lost their seconds", async () => {
    world.terminal("return", oid("t1s"), 500)
    const first = world.report()
    expect((await world.apply(first.replace(/:\d\d,/g, ","))).changes).toHaveLength(1)
    world.wait(DAY)
    world.terminal("return", oid("t1s"), 500)
    expect((await world.apply(world.report("from=2030-01-15"))).changes).toHaveLength(1)
    for (const text of [first, world.report(), world.report().replace(/ \d\d:\d\d:\d\d/g, "")]) {
      expect(await world.compare(text)).toMatchObject({ changes: [], problems: [] })
    }
    expect(world.nets("t1s")).toEqual({ ledger: 7000, gateway: 7000 })
  })

  it("is taken as not sent only where the file covers its time and the merchant confirms it", async () => {
    const call = world.send("credit", "t1s", 500, { lost: "request" })
    expect(await world.compare(world.report(), [call.id])).toMatchObject({
      changes: [],
      problems: [],
    })
    world.terminal("sale", undefined, 100)
    expect(await world.compare()).toMatchObject({
      changes: [],
      problems: [{ kind: "absent", choices: [{ id: call.id }] }],
    })
    expect(
      (await world.compare(`${world.report()}1234567890,cut,01/14`, [call.id])).changes,
    ).toEqual([])
    expect((await world.compare(world.report(), [call.id])).changes).toMatchObject([
      { outcome: "failed" },
    ])
  })

  it.each([
    ["missing", (text) => without(text, /t2s/)],
    ["other_amount", (text) => text.replace("80.00,80.00", "81.00,81.00")],
    ["partial_approval", (text) => text.replace("80.00,80.00", "80.00,30.00")],
    ["other_outcome", (text) => text.replace(/Y:\d+:,80.00,80.00/, "N:DECLINED,80.00,0.00")],
    ["other_outcome", (text) => text.replace("N:DECLINED", "Y:123456:")],
    ["missing", (text) => without(text, /tvpreauth.*Void/)],
  ])("is listed as %s and not changed", async (kind, spoil) => {
    const { changes, problems } = await world.compare(spoil(world.report()))
    expect([changes, kinds(problems)]).toEqual([[], [kind]])
  })

  it("shows a difference on the day of an approval that the file lacks", async () => {
    const { days } = await world.compare(without(world.report(), /t2s/))
    expect(days).toEqual([
      { day: "2030-01-14", rows: 12, others: 0, file_cents: 24000, ledger_cents: 32000 },
    ])
  })

  it("lists a Void that fits two things, a row that is there twice, and a voided refund of ours", async () => {
    world.terminal("return", oid("t1s"))
    world.terminal("void", oid("t1s"))
    world.terminal("void", oid("t1h"))
    world.terminal("return", oid("t2s"), 500)
    const text = world.report()
    const { changes, problems } = await world.compare(text + text.split("\r\n")[1])
    expect(said(changes)).toEqual(["A Return of $5.00 was made in the Virtual Terminal."])
    expect(kinds(problems)).toEqual(["ambiguous", "ambiguous", "unexpected"])
  })

  it("is untouched by a Return that was voided again, and by another store's row", async () => {
    world.terminal("return", oid("t1s"), 500)
    world.terminal("void", oid("t1s"))
    world.terminal("return", oid("t2s"), 500)
    const text = world.report().replace("1234567890", "999999")
    expect(await world.compare(text)).toMatchObject({ changes: [], problems: [], others: 1 })
  })
})

describe.each(["same", "suffixed", "own"])(
  "a subscription whose payments have %s order numbers",
  (reportBillOrders) => {
    let world
    const states = (subscription) => subscription.installments.map(({ state }) => state)
    beforeEach(() => {
      world = new World({ reportBillOrders, reportZone: "eastern" }).teach()
      if (reportBillOrders === "own") world.memory.answers.bill_orders = "own"
    })

    it("fails a payment, counts its retry, and enters a Return on it", async () => {
      const subscription = world.subscribe("A", 1500)
      world.decline(subscription, true)
      world.wait(31 * DAY)
      await world.apply()
      expect(states(subscription)).toEqual(["failed"])
      world.decline(subscription, false)
      world.wait(2 * DAY)
      await world.apply()
      expect(states(subscription)).toEqual(["paid"])

      world.terminal("return", subscription.id, 400)
      expect((await world.apply()).changes).toMatchObject([
        { gateway_order_id: `${subscription.id}-2030-02-14`, amount_cents: 400 },
      ])
      expect(await world.compare()).toMatchObject({ changes: [], problems: [], others: 0 })
    })

    it("counts a daily payment that was caught up beside the next", async () => {
      const subscription = world.subscribe("A", 1500, { every: "d1" })
      world.decline(subscription, true)
      world.wait(DAY)
      world.decline(subscription, false)
      world.wait(2 * DAY)
      expect((await world.apply()).problems).toEqual([])
      expect(states(subscription)).toEqual(["paid", "paid", "paid"])
    })

    it("lets the merchant say which payment a Return was for", async () => {
      const subscription = world.subscribe("A", 1500)
      world.wait(62 * DAY)
      world.terminal("return", subscription.id, 400)
      const [problem] = (await world.apply()).problems
      expect(problem).toMatchObject({ kind: "ambiguous", choices: [{}, {}] })
      await world.apply(world.report(), [problem.choices[1].id])
      expect(subscription.installments.map(({ calls }) => calls.length)).toEqual([0, 1])
      expect(await world.compare()).toMatchObject({ changes: [], problems: [] })
    })

    it("lists a payment that the gateway never tried", async () => {
      world.subscribe("A", 1500)
      world.wait(40 * DAY)
      world.terminal("sale", undefined, 100)
      expect(await world.compare(without(world.report(), /periodic/))).toMatchObject({
        changes: [],
        problems: [{ kind: "missing" }],
      })
    })
  },
)

it("asks before it ties a row to a subscription by its card, and lists one that fits two", async () => {
  const world = new World({ reportBillOrders: "own" }).teach()
  world.subscribe("A", 1500)
  world.subscribe("B", 1500)
  world.wait(32 * DAY)
  expect(await world.compare()).toMatchObject({ questions: ["bill_orders"], changes: [] })
  world.memory.answers.bill_orders = "own"
  const { problems } = await world.compare()
  expect(kinds(problems)).toEqual(["ambiguous", "ambiguous"])
  const choices = problems.map((each, at) => each.choices[at].id)
  expect((await world.apply(world.report(), choices)).changes).toHaveLength(2)
  expect(await world.compare()).toMatchObject({ changes: [], problems: [] })
})

it("lists a payment that was charged after the last one due", async () => {
  const world = new World().teach()
  world.subscribe("A", 1500).planned.length = 1
  world.wait(62 * DAY)
  expect(await world.compare()).toMatchObject({
    changes: [{ state: "paid" }],
    problems: [{ kind: "unexpected" }],
  })
})

it("counts the ledger as reconciled up to the first gap or open problem", () => {
  const days = (first, last, ...open) => ({
    first_day: `2030-01-0${first}`,
    last_day: `2030-01-0${last}`,
    open_days: open.map((day) => `2030-01-0${day}`),
  })
  expect(reconciledThrough([])).toBeNull()
  expect(reconciledThrough([days(6, 8), days(1, 4)])).toBe("2030-01-04")
  expect(reconciledThrough([days(5, 8, 7), days(1, 4)])).toBe("2030-01-06")
  expect(reconciledThrough([days(7, 9), days(5, 8, 7), days(1, 4)])).toBe("2030-01-09")
})
