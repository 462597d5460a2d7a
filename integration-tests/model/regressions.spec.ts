import { CARD } from "../support"
import { MINUTE } from "../support/money"
import { wordsOf } from "./checks/replies"
import { Dice } from "./dice"
import { setupFrom, type Setup } from "./setup"
import { Stage } from "./stage"
import { Story, type Twist } from "./story"
import { isOurs } from "./world"

// What the model has found, each as the shortest story that shows it. Every step gets the model's
// checks, as well as what the test expects.

const stage = new Stage()

type Line = string | [move: string, twist: Twist]

const TO_PAYMENT = ["fill a cart", "choose shipping", "go to the payment", "choose how to pay"]
const PLACED = [...TO_PAYMENT, "pay"]

/** A mug and beans for $49.78, by card and with manual capture, unless the setup differs. */
async function tell(lines: Line[], setup: Partial<Setup> = {}): Promise<Story> {
  const story = await Story.begin(stage, { ...setupFrom(Dice.plain), ...setup })
  for (const line of lines)
    await (typeof line === "string" ? story.play(line) : story.play(...line))
  return story
}

const callsIn = ({ world }: Story) =>
  world.gateway.calls.map(({ ordertype, chargetotal }) => `${ordertype} ${chargetotal}`)

test("a canceled order takes no payment once it has been archived", async () => {
  const story = await tell([...PLACED, "cancel", "archive"])
  expect((await story.play("take a payment")).body.code).toBe("nothing_due")
})

test("a returned check's refund cannot be deleted with its payment collection", async () => {
  const refund: Line = ["refund", { body: { amount: 10 } }]
  const story = await tell([...PLACED, refund, "record a returned check"], { provider: "check" })
  expect((await story.play("delete the link")).body.code).toBe("has_refund")
})

test("a hold that Clover would not void is listed when it is captured in the dashboard", async () => {
  const clover = { ...setupFrom(Dice.plain).clover, cloverVoid: "refused" } as const
  const lines = [...PLACED, "cancel", "capture in the dashboard", "a day passes"]
  const story = await tell(lines, { cardGateway: "clover", clover })
  expect(story.world.entries).toMatchObject([{ kind: "reversal_failed" }])
  await story.end()
  expect(callsIn(story).at(-1)).toBe("CREDIT 49.78")
})

test("a capture in the dashboard is recorded whole, though the order has shrunk since", async () => {
  const goodwill: Line = ["add a credit line", { body: { amount: 10 } }]
  const lines = [...PLACED, "capture in the dashboard", goodwill, "a day passes"]
  const { world } = await tell(lines, { cardGateway: "clover" })
  expect([world.entries, world.orders[0].owed]).toEqual([[], -1000])
})

test("taking back the answer for an earlier attempt leaves the order its payment", async () => {
  const lost: Line = ["pay", { faults: { PREAUTH: "garbage" } }]
  const noPlan: Line = ["pay", { faults: { SALE: "decline" } }]
  const lines = [...TO_PAYMENT, lost, "answer", noPlan, "pay", "take back"]
  const story = await tell(lines, { basket: { "coffee-club": 1 }, voidPreauth: false })
  expect(story.steps.at(-1).succeeded).toBe(true)
  expect(story.world.orders[0].payments).toMatchObject([{ canceled_at: null }])
})

test("a hold that the merchant has seen at Clover is not given up before it is listed", async () => {
  const clover = { ...setupFrom(Dice.plain).clover, cloverListDelayMs: 7 * MINUTE }
  const lost: Line = ["take a payment", { faults: { PREAUTH: "drop-after" } }]
  const setup = { provider: "system", cardGateway: "clover", clover }
  const story = await tell([...PLACED, lost, "answer"], setup)
  expect(wordsOf(await story.play("capture"))).toMatch("Try again in a few minutes")
  for (const move of ["minutes pass", "minutes pass", "capture"]) await story.play(move)
  expect(callsIn(story)).toEqual(["PREAUTH 49.78", "POSTAUTH 49.78"])
})

test("a hold that is placed after all was fulfilled is captured", async () => {
  const setup = { provider: "system", captureOnFulfillment: true }
  const story = await tell([...PLACED, "fulfil", "take a payment"], setup)
  expect(callsIn(story)).toEqual(["PREAUTH 49.78", "POSTAUTH 49.78"])
})

test("a hold that an answer finds after all was fulfilled is captured by the next check", async () => {
  const faults = { PREAUTH: "drop-after", VOID: "decline" }
  const lines: Line[] = [...PLACED, "fulfil", ["take a payment", { faults }], "answer"]
  const story = await tell(lines, {
    provider: "system",
    captureOnFulfillment: true,
    voidPreauth: false,
  })
  expect(callsIn(story)).not.toContain("POSTAUTH 49.78")
  await story.play("minutes pass")
  expect(callsIn(story).at(-1)).toBe("POSTAUTH 49.78")
})

test("a draft whose tax is corrected is not charged a total that the merchant has not seen", async () => {
  const story = await tell(["write a draft", "complete"], { start: "draft" })
  // As a store's own code might. The admin's routes would correct the tax at once.
  await stage.store.sql(
    "update order_address set province = 'NY', city = 'New York', postal_code = '10001'",
  )
  const expected_total = (story.world.orders[0].owed / 100).toFixed(2)
  const body = { first_data: { card: { ...CARD, exp_year: 2060 }, expected_total } }
  await story.play("take a payment", { body, times: 2 })
  expect((story.world.orders[0].owed / 100).toFixed(2)).not.toBe(expected_total)
  expect(callsIn(story)).toEqual([])
})

test("once a return is canceled, Take a payment is for all that is owed again", async () => {
  const returned = ["fulfil", "ship", "return: begin", "return: add items", "return: confirm"]
  const lines = [...PLACED, ...returned, "return: cancel", "take a payment"]
  expect(callsIn(await tell(lines, { provider: "system" }))).toEqual(["PREAUTH 49.78"])
})

test("Take a payment works when the order is owed a hair under half a cent", async () => {
  const story = await tell(PLACED, { provider: "system" })
  const [{ amount }] = story.world.payments
  await story.play("capture", { body: { amount: 3.2475000000000005 } })
  await story.play("capture", { body: { amount: Number((amount - 22.7325).toFixed(9)) } })
  await story.play("take a payment")
  const ours = story.world.payments.find(isOurs)
  await story.play("capture", { ids: [ours.id], body: { amount: ours.amount } })
  await story.play("refund", { ids: [ours.id], body: { amount: ours.amount } })
  expect(callsIn(story)).toEqual(["PREAUTH 19.49", "POSTAUTH 19.49", "CREDIT 19.49"])
})

test("a hold carries the fee that a shopper's failed return leaves on the order", async () => {
  const story = await tell([...PLACED, "add a credit line", "fulfil", "ship"])
  const [{ owed, items }] = story.world.orders
  // Medusa then receives all of the order's items, and fails on the one that was kept.
  const body = { items: [{ id: items[0].id, quantity: 1 }], receive_now: true }
  const failed = await story.play("return as the shopper", { body })
  expect(failed.status).toBe(400)
  expect(story.world.orders[0].owed).toBe(owed + 425)
})

describe("a capture that Clover refuses without naming the cause", () => {
  const clover = { ...setupFrom(Dice.plain).clover, cloverBadCapture: "vague" as const }

  test("leaves the order payable once its hold has expired", async () => {
    const story = await tell([...PLACED, "a month passes"], { cardGateway: "clover", clover })
    expect((await story.play("capture")).status).toBe(400)
    expect((await story.play("take a payment")).status).toBe(200)
    await story.end()
  })

  test("leaves a young hold standing", async () => {
    const story = await tell(PLACED, { cardGateway: "clover" })
    await stage.store.simulator.fault("error", "POSTAUTH", { text: "invalid_request" })
    expect((await story.play("capture")).status).toBe(400)
    expect((await story.play("take a payment")).body.code).toBe("nothing_due")
    expect((await story.play("capture")).status).toBe(200)
  })
})

describe("on an order that has grown", () => {
  const GROWN = [...PLACED, "edit: begin", "edit: add items", "edit: confirm"]

  test("a spare hold that the merchant keeps cannot be captured", async () => {
    const story = await tell([...GROWN, "take a payment"])
    const spare = story.world.payments.at(-1)
    const goodwill = { amount: spare.amount + 5, reference: "goodwill", reference_id: "1" }
    await story.play("add a credit line", { body: goodwill })
    await story.play("answer", { lookUp: async () => ({ action: "dismiss" }) })
    expect(story.world.dismissed).toMatchObject([{ kind: "hold_not_needed" }])
    const refusal = await story.play("capture", { ids: [spare.id], body: {} })
    expect(refusal.body.code).toBe("amount_changed")
  })

  test("another provider's refund that Medusa leaves half done is listed", async () => {
    const story = await tell([...GROWN, "make a payment link", "mark as paid", "edit: begin"])
    const manual = story.world.payments.find((payment) => !isOurs(payment))
    await story.play("capture", { ids: [story.world.payments.findLast(isOurs).id], body: {} })
    expect((await story.play("refund", { ids: [manual.id], body: {} })).status).toBe(400)
    await story.play("a day passes")
    expect(story.world.entries).toMatchObject([{ kind: "books_differ" }])
  })
})

describe("a Sale whose Void is lost is admitted to", () => {
  const faults = { VOID: "drop-before" }
  const wrongCode = async () => ({ first_data: { card: { ...CARD, exp_year: 2060, code: "999" } } })

  test.each([
    ["the store's own hook has failed", { hookFails: true }],
    ["the fraud rules have rejected it", { lookUp: wrongCode }],
  ])("when %s", async (_, twist) => {
    const story = await tell(TO_PAYMENT, { capture: "automatic" })
    expect(wordsOf(await story.play("pay", { ...twist, faults }))).toMatch("do not pay again")
  })
})
