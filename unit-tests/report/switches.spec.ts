import fc from "fast-check"
import { REPORT_SWITCHES } from "../../src/simulator/report/switches"
import { DECLINED, FAILS_LATER, oid, said, World } from "./world"

const DAY = 24 * 60
const everySetting = Object.entries(REPORT_SWITCHES).reduce(
  (settings, [name, { options }]) =>
    settings.flatMap((each) => options.map((value) => ({ ...each, [name]: value }))),
  [{}],
)

it("finds the same changes across the settings of the report's switches", async () => {
  const world = new World({}, "2030-02-20T18:00:00Z").teach()
  world.send("preauth", "a", 5000)
  world.send("postauth", "a", 5000, { lost: "reply" })
  world.send("sale", "b", 2100, { card: DECLINED, lost: "reply" })
  world.send("preauth", "c", 3000)
  world.terminal("capture", oid("c"), 2500)
  world.terminal("return", oid("c"), 500)
  world.send("sale", "d", 4000)
  world.terminal("void", oid("d"))
  world.send("preauth", "e", 4100)
  world.terminal("void", oid("e"))
  world.send("sale", "f", 4200)
  world.terminal("return", oid("f"))
  world.send("sale", "g", 4300)
  world.send("void", "g", 4300, { lost: "reply" })
  world.terminal("sale", undefined, 999)
  world.subscribe("A", 1500)
  world.subscribe("B", 1600, { card: FAILS_LATER })
  // Daylight time begins meanwhile.
  world.wait(35 * DAY)
  world.send("sale", "h", 100)

  // A stride that shares no factor with any switch's number of values mixes them evenly.
  for (const setting of everySetting.filter((_, at) => at % 13 === 0)) {
    Object.assign(world.account.behaviour, setting)
    world.memory.answers = setting.reportBillOrders === "own" ? { bill_orders: "own" } : {}
    const { changes, problems, questions, rows, matched, others } = await world.compare()
    expect({ setting, changes: said(changes), problems, questions, others, matched }).toEqual({
      setting,
      problems: [],
      questions: [],
      others: 1,
      matched: rows - 1,
      changes: [
        "A Return of $42.00 was made in the Virtual Terminal.",
        "A Return of $5.00 was made in the Virtual Terminal.",
        "A Void of $40.00 was made in the Virtual Terminal.",
        "A Void of $41.00 was made in the Virtual Terminal.",
        "A capture of $25.00 was made in the Virtual Terminal.",
        "The capture of $50.00 went through.",
        "The payment of $15.00 due on 2030-03-20 was made.",
        "The payment of $16.00 due on 2030-03-20 was declined.",
        "The sale of $21.00 was declined.",
        "The void of $43.00 went through.",
      ],
    })
  }
})

const step = fc.record({
  order: fc.integer({ min: 0, max: 4 }),
  what: fc.constantFrom("capture", "return", "return", "void", "import", "import the day", "night"),
  by: fc.constantFrom("store", "store, reply lost", "terminal", "terminal"),
  cents: fc.constantFrom(300, 300, 700),
})

it("brings the ledger to the gateway's books after any history, and then changes nothing", async () => {
  const history = fc.asyncProperty(
    fc.constantFrom(...everySetting),
    fc.array(step, { minLength: 5, maxLength: 25 }),
    async (setting, steps) => {
      const world = new World(setting).teach()
      const names = ["0", "1", "2", "3", "4"]
      names.forEach((name, at) => world.send(at % 2 ? "sale" : "preauth", name, 5000))
      await world.apply()

      for (const { order, what, by, cents } of steps) {
        const calls = world.charges.get(oid(order))
        const { ledger, gateway } = world.nets(order)
        const has = (operation) => calls.some((call) => call.operation === operation)
        const today = new Date(world.time).toISOString().slice(0, 10)
        if (what === "night") world.wait(DAY)
        else if (what.startsWith("import"))
          await world.apply(world.report(what === "import" ? "" : `from=${today}`))
        else if (by === "terminal") {
          // The ledger has no way to say that one of its refunds was voided, or that a hold came back.
          const isBeyondLedger =
            what === "void" ? gateway > 0 && gateway < 4000 + 1000 * (order % 2) : false
          if (isBeyondLedger || world.voided?.includes(order)) continue
          try {
            world.terminal(
              what,
              oid(order),
              what === "capture" ? 4000 : what === "return" ? cents : undefined,
            )
            if (what === "void") world.voided = [...(world.voided ?? []), order]
          } catch {
            // The gateway refused it.
          }
        } else if (
          !calls.some(({ outcome }) => outcome === "unknown") &&
          !world.voided?.includes(order)
        ) {
          const lost = by === "store" ? "" : "reply"
          if (what === "return" && ledger >= cents) world.send("credit", order, cents, { lost })
          if (what === "capture" && order % 2 === 0 && !has("postauth"))
            world.send("postauth", order, 4000, { lost })
        }
      }
      world.send("sale", "last", 100)

      await world.apply()
      const again = await world.compare()
      expect([again.changes, again.problems, again.questions]).toEqual([[], [], []])
      expect(again.matched).toBe(again.rows)
      for (const name of names) expect(world.nets(name).ledger).toBe(world.nets(name).gateway)
      for (const day of again.days) expect(day.ledger_cents).toBe(day.file_cents)
    },
  )
  await fc.assert(history, { seed: 16, numRuns: 100 })
})
