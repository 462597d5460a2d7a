import { kinds, oid, said, World } from "./world"

const DAY = 24 * 60
const linesOf = (text) => text.trimEnd().split("\r\n")
const fileOf = (lines) => `${lines.join("\r\n")}\r\n`
const eachLine = (text, change) => fileOf(linesOf(text).map((line) => change(line.split(","))))
const withoutLastColumn = (text) => eachLine(text, (cells) => cells.slice(0, -1))
const inExcel = (text) => text.replace(/(\.\d)0\b|\.00\b/g, "$1").replace(/:\d\d,/g, ",")
const A_RETURN = "A Return of $5.00 was made in the Virtual Terminal."
// Seconds that are not zero, so that a file can lose them.
const newWorld = (switches = {}) => new World(switches, "2030-01-14T18:00:09Z").teach()

describe.each(["prefixed", "words", "code"])("pasted exports with %s approvals", (form) => {
  let world
  beforeEach(() => {
    world = newWorld({ reportApproval: form })
    world.terminal("return", oid("t1s"), 500)
  })

  describe.each(
    Object.entries({
      "lost its seconds": inExcel,
      "has zeros for its seconds": (text) => text.replace(/:\d\d,/g, ":00,"),
      "lost its times": (text) => text.replace(/ \d\d:\d\d:\d\d/g, ""),
      "has its dates in ISO order": (text) => text.replaceAll("01/14/2030", "2030-01-14"),
      "has the day first": (text) => text.replaceAll("01/14/2030", "14.01.2030"),
      "is the same": (text) => text,
    }),
  )("of which one %s", (_, spoil) => {
    it("give a Return once, each below its header", async () => {
      const clean = world.report()
      for (const text of [clean + spoil(clean), spoil(clean) + clean]) {
        const { changes, problems, rows } = await world.compare(text)
        expect([said(changes), problems, rows]).toEqual([[A_RETURN], [], linesOf(clean).length - 1])
      }
    })

    it("never give it twice below one header", async () => {
      const clean = world.report()
      const { changes, problems } = await world.apply(
        clean + fileOf(linesOf(spoil(clean)).slice(1)),
      )
      expect(changes.length === 1 || problems.length > 0).toBe(true)
      await world.apply(clean)
      expect(world.nets("t1s")).toEqual({ ledger: 7500, gateway: 7500 })
      expect(await world.compare(clean)).toMatchObject({ changes: [], problems: [] })
    })
  })

  it.each([
    ["another word", (text) => text.replaceAll("Return", "Credit")],
    ["a minus", (text) => text.replace(/(,Return,.*),([\d.]+),([\d.]+)/g, "$1,-$2,-$3")],
  ])("give a Return once if one writes it with %s", async (_, spoil) => {
    const { changes } = await world.compare(world.report() + spoil(world.report()))
    expect(said(changes)).toEqual([A_RETURN])
  })

  it("keep two Returns of one amount and minute", async () => {
    world.wait(-4.9)
    world.terminal("return", oid("t1s"), 500)
    const { changes, problems } = await world.compare(inExcel(world.report()) + world.report())
    expect([said(changes), problems]).toEqual([[A_RETURN, A_RETURN], []])
  })
})

describe("a row that may be a copy", () => {
  it("is known by its approval code in an export of another time zone", async () => {
    const world = newWorld()
    world.terminal("return", oid("t1s"), 500)
    const pacific = world.report()
    world.account.behaviour.reportZone = "eastern"
    const { changes, problems } = await world.compare(pacific + world.report())
    expect([said(changes), problems]).toEqual([[A_RETURN], []])
  })

  it("is recorded once the merchant says that it is a second Return", async () => {
    const world = newWorld({ reportApproval: "words" })
    world.terminal("return", oid("t1s"), 500)
    world.wait(-4.9)
    world.terminal("return", oid("t1s"), 500)
    const text = inExcel(world.report())
    const { changes, problems } = await world.apply(text)
    expect([said(changes), kinds(problems)]).toEqual([[A_RETURN], ["ambiguous"]])
    await world.apply(text, [problems[0].choices[0].id])
    expect(world.nets("t1s")).toEqual({ ledger: 7000, gateway: 7000 })
    expect(await world.compare()).toMatchObject({ changes: [], problems: [] })
  })

  it.each([
    ["prefixed", []],
    ["words", ["ambiguous"]],
  ])("does not pay an earlier renewal, with %s approvals", async (reportApproval, listed) => {
    const world = newWorld({ reportApproval })
    await world.apply()
    const subscription = world.subscribe("A", 1500, { every: "d1" })
    world.wait(2 * DAY)
    const [header, latest] = linesOf(world.report())
    const { problems } = await world.apply(fileOf([header, latest, latest]))
    expect(kinds(problems)).toEqual(listed)
    expect(subscription.installments.map(({ state }) => state)).toEqual(["expected", "paid"])
  })

  it.each([
    ["has semicolons", (text) => text + text.replaceAll(",", ";")],
    ["begins on the last line of the first", (text) => text.trimEnd() + text],
  ])("is listed as unreadable if the second export %s", async (_, paste) => {
    const world = newWorld()
    world.terminal("return", oid("t1h"), 500)
    const { changes, problems } = await world.compare(paste(world.report()))
    expect(changes).toEqual([])
    expect(kinds(problems)).toContain("unreadable")
  })
})

describe("what an earlier report recorded", () => {
  it("is listed if it is there twice, and a later file ends with the one row", async () => {
    const world = newWorld()
    world.terminal("return", oid("t1s"), 500)
    await world.apply()
    const calls = world.charges.get(oid("t1s"))
    calls.push({ ...calls.at(-1), id: "copy", reported_time: "2030-01-14 11:10" })
    expect(said((await world.compare()).problems)).toEqual([
      "An earlier import recorded a refund of $5.00, dated 2030-01-14 11:10, that this report lacks.",
    ])
  })

  it.each([
    ["missing", (row) => row.replace("t1s", "t2s")],
    ["other_amount", (row) => row.replaceAll("5.00", "2.00")],
  ])("is listed as %s if its row was wrong", async (kind, spoil) => {
    const world = newWorld()
    world.terminal("return", oid("t1s"), 500)
    const [, row] = linesOf(world.report())
    await world.apply()
    world.send("sale", "later", 100)
    const { problems } = await world.compare(world.report().replace(row, spoil(row)))
    expect(kinds(problems)).toEqual([kind])
  })

  it("is not listed by an export from before it", async () => {
    const world = newWorld()
    world.terminal("return", oid("t1s"), 500)
    const older = world.report()
    world.terminal("return", oid("t1s"), 500)
    await world.apply()
    expect(await world.compare(older)).toMatchObject({ changes: [], problems: [] })
  })
})

describe("a file that is cut off", () => {
  let world, oldestFirst
  beforeEach(() => {
    world = newWorld()
    world.terminal("return", oid("t1s"), 2550)
    const [header, ...rows] = linesOf(world.report())
    oldestFirst = fileOf([header, ...rows.reverse()])
  })

  it.each(
    Object.entries({
      "as it was exported": (text) => text,
      "without Approved Amount": withoutLastColumn,
      "after Excel": (text) => inExcel(withoutLastColumn(text)),
      "with the date last": (text) =>
        eachLine(text, (cells) => [...cells.toSpliced(2, 1), cells[2]]),
    }),
  )("never gives a wrong Return, wherever its last row ends, %s", async (_, save) => {
    const text = save(oldestFirst)
    expect((await world.compare(text)).changes).toMatchObject([{ amount_cents: 2550 }])
    for (let end = text.length - 60; end < text.length; end++) {
      const result = await world.compare(text.slice(0, end)).catch((error) => error)
      if (result instanceof Error) expect(result.message).toMatch(/^Line 15: .* cut off/)
      else if (result.changes.length) {
        expect(result.changes).toMatchObject([
          { amount_cents: 2550, reported_time: expect.stringMatching(/^2030-01-14 11:10/) },
        ])
      } else expect(result.problems).toMatchObject([{ kind: "unreadable", line: 15 }])
    }
  })

  it.each(
    Object.entries({
      "ends there": (cut) => cut,
      "was saved with a line break": (cut) => `${cut}\r\n`,
      "was saved by Excel": (cut) => inExcel(`${cut},\r\n`),
      "has another export below": (cut) => `${cut}\r\n${oldestFirst}`,
      "has more rows below": (cut) => fileOf([cut, linesOf(oldestFirst)[1]]),
    }),
  )("inside its last amount is refused with the line, if it %s", async (_, save) => {
    const cut = oldestFirst.replace(/5\.50,25\.50\r\n$/, "")
    await expect(world.compare(save(cut))).rejects.toThrow(/^Line 15: the row seems to be cut off/)
  })

  it("inside the amount of its only row is refused, even with a line break", async () => {
    const [header, row] = linesOf(world.report())
    const files = [
      fileOf([header, row.replace(/5\.50,25\.50$/, "")]),
      withoutLastColumn(fileOf([header, row])).replace("25.50", "25."),
    ]
    for (const text of files)
      await expect(world.compare(text)).rejects.toThrow(/^Line 2: .* cut off/)
  })

  it("at its beginning, above the header, has that line listed", async () => {
    const [header, first, ...rows] = linesOf(world.report())
    const { problems } = await world.compare(fileOf([first.slice(30), ...rows, header]))
    expect(problems).toMatchObject([{ kind: "unreadable", line: 1 }])
  })

  it("is told from a whole one that has no last line break", async () => {
    for (const text of [oldestFirst, inExcel(oldestFirst), withoutLastColumn(oldestFirst)]) {
      expect((await world.compare(text.trimEnd())).changes).toMatchObject([{ amount_cents: 2550 }])
    }
  })
})

it("reads the rows above the header, wherever a sort has put it", async () => {
  const world = newWorld()
  world.terminal("return", oid("t1s"), 500)
  for (let n = 0; n < 120; n++) world.terminal("sale", undefined, 100)
  const [header, ...rows] = linesOf(world.report())
  rows.sort()
  for (const at of [1, 10, 110, rows.length]) {
    for (const title of [[], ['Transactions, "January', ""]]) {
      const result = await world.compare(fileOf([...title, ...rows.toSpliced(at, 0, header)]))
      expect(result).toMatchObject({ rows: 134, others: 120, problems: [] })
      expect(said(result.changes)).toEqual([A_RETURN])
    }
  }
})

describe.each(["same", "suffixed", "own"])("renewals with %s order numbers", (reportBillOrders) => {
  let world, subscription
  beforeEach(() => {
    world = newWorld({ reportBillOrders })
    if (reportBillOrders === "own") world.memory.answers.bill_orders = "own"
    subscription = world.subscribe("A", 1500)
  })
  const refundsOf = () => subscription.installments.map(({ calls }) => calls.length)

  it("do not get the Return of a renewal whose report is still to be applied", async () => {
    world.wait(32 * DAY)
    await world.apply()
    world.wait(34 * DAY)
    world.terminal("return", subscription.id, 400)
    const earlier = world.report("from=2030-03-01&to=2030-03-19")
    const later = world.report("from=2030-03-20")

    const early = await world.apply(later)
    expect([early.changes, early.problems.length]).toEqual([[], 1])
    const choices = early.problems[0].choices.slice(-1).map(({ id }) => id)
    expect(await world.apply(later, choices)).toMatchObject({
      changes: [],
      problems: [{ kind: "waiting" }],
    })
    await world.apply(earlier)
    await world.apply(later, choices)
    expect(refundsOf()).toEqual([0, 1])
  })

  it("have a Return listed that may be for the unseen retry of a declined one", async () => {
    world.wait(32 * DAY)
    await world.apply()
    world.wait(34 * DAY)
    world.terminal("return", subscription.id, 400)
    subscription.planned[1].state = "failed"
    const { changes, problems } = await world.compare(world.report("from=2030-03-20"))
    expect([changes, problems.length]).toEqual([[], 1])
  })

  it.each([0, 10])(
    "are listed if marked paid by hand and only declined, %i days on",
    async (days) => {
      world.decline(subscription, true)
      world.wait((31 + days) * DAY)
      world.terminal("sale", undefined, 100)
      Object.assign(subscription.planned[0], { state: "paid", note: null })
      expect(await world.compare()).toMatchObject({
        changes: [],
        matched: 13,
        problems: [{ kind: "other_outcome", message: expect.stringContaining("only as declined") }],
      })
    },
  )

  it("stay paid by a retry when the report of the decline is applied after it", async () => {
    await world.apply()
    world.decline(subscription, true)
    world.wait(31 * DAY)
    const earlier = world.report()
    world.decline(subscription, false)
    world.wait(DAY)
    await world.apply(world.report("from=2030-02-15"))
    expect(await world.compare(earlier)).toMatchObject({ changes: [], problems: [] })
    expect(subscription.installments[0].state).toBe("paid")
  })
})

it.each(["sale", "credit"])(
  "lists a %s that was answered as approved, and was declined",
  async (operation) => {
    const world = newWorld()
    const call = world.send(operation, operation === "sale" ? "a" : "t1s", 500, { lost: "reply" })
    Object.assign(call, { outcome: "approved", resolved_at: new Date(world.time) })
    const { changes, problems } = await world.compare(
      world.report().replace(/Y:\d+:/, "N:DECLINED"),
    )
    expect([changes, kinds(problems)]).toEqual([[], ["other_outcome"]])
  },
)
