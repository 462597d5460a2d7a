import { addDays, dayOf } from "../../src/dates"
import { priceOf } from "../../src/payments/subscriptions/rules/contents"
import { announcedAfter } from "../../src/payments/subscriptions/rules/events"
import {
  findingsOnAddedPlans,
  findingsOnSubscription,
} from "../../src/payments/subscriptions/rules/findings"
import {
  duePayments,
  historiesOf,
  withMissedPayment,
} from "../../src/payments/subscriptions/rules/history"
import { nextRepricing, pricingOf } from "../../src/payments/subscriptions/rules/pricing"
import {
  joined,
  pendingPartOf,
  remainder,
} from "../../src/payments/subscriptions/rules/requested-change"
import { paymentAfterExpiry } from "../../src/payments/subscriptions/rules/snapshot"
import { stepsForSubscription } from "../../src/payments/subscriptions/rules/steps"
import { versionOn } from "../../src/payments/subscriptions/rules/versions"
import { charge, row } from "./rows"

const TEXAS = { country_code: "us", province: "TX", postal_code: "78701", city: "Austin" }
const HAWAII = { country_code: "us", province: "HI", postal_code: "96813", city: "Honolulu" }
const noon = (day) => new Date(`${day}T20:00:00Z`)
const monthly = (start_date, payments = null) => ({
  start_date,
  every: { count: 1, unit: "month" },
  payments,
  retries: 3,
})

function call(words, day, amount, terms, card = {}) {
  const when = { created_at: noon(day), updated_at: noon(day) }
  const ids = { schedule_id: "s", gateway_order_id: "s", order_id: "order" }
  return row(words, amount, { ...ids, ...when, terms, exp_month: 3, exp_year: 2031, ...card })
}
const submit = (terms = monthly("2027-02-15"), card = {}) =>
  call("periodic_submit approved", "2027-01-15", 2599, terms, card)

const contents = (quantity = 1, rate = 8.25, shipping = "6.5") => ({
  items: [
    {
      variant_id: "club",
      title: "Club",
      unit_price: "18",
      requires_shipping: true,
      quantity,
      tax_lines: [{ rate }],
    },
  ],
  shipping_methods: [{ amount: shipping, tax_lines: [] }],
})

function item(quantity, detail = {}, rest = {}) {
  const none = {
    return_requested_quantity: 0,
    return_received_quantity: 0,
    return_dismissed_quantity: 0,
  }
  return {
    ...{
      id: "item",
      variant_id: "club",
      title: "Club",
      total: 18,
      created_at: noon("2027-01-15"),
      ...rest,
    },
    detail: { quantity, written_off_quantity: 0, ...none, ...detail },
  }
}

/** An order with one subscription, whose steps `look` takes as far as they need no gateway. */
function world(rows = [submit()]) {
  const initial = row("sale approved", 2599)
  const order = {
    id: "order",
    version: 2,
    status: "pending",
    created_at: noon("2027-01-15"),
    items: [item(1)],
  }
  const addresses = { shipping_address: TEXAS, billing_address: TEXAS }
  const own = {
    subscription: {
      ...{
        id: "s",
        title: "Club",
        order_id: "order",
        opening_id: initial.id,
        created_at: order.created_at,
      },
      ...{ contents: contents(), addresses: {}, pricing: null, announced: null, request: null },
      ...{ versions: [], reprice_at: noon("2030-01-01") },
    },
    buyer: { ...addresses, customer_id: "c", customer: {} },
    checkoutAddresses: addresses,
    ...{ installments: [], emitted: [], dismissed: [], reminderDays: 7 },
  }
  const first = { charge: charge(initial), payment: { refunds: [] }, order }
  const snapshot = { order, charges: [first], subscriptions: [own], plans: [] }

  function look(day) {
    const history = withMissedPayment(historiesOf(rows)[0], own.installments)
    Object.assign(own, { today: day, history })
    snapshot.now = noon(day)
    const events = []
    const mayTake = (step) => step.do === "update_subscription" || step.do === "announce"
    for (let step, turns = 0; (step = stepsForSubscription(snapshot, own).find(mayTake)); turns++) {
      expect(turns).toBeLessThan(4)
      const values = step.values ?? { announced: announcedAfter(own) }
      Object.assign(own.subscription, JSON.parse(JSON.stringify(values)))
      own.installments.push(...(step.due ?? []).map((due) => ({ ...due, state: "expected" })))
      events.push(...(step.events ?? []))
      own.emitted.push(...(step.events ?? []).map(({ key }) => key))
    }
    const steps = stepsForSubscription(snapshot, own).map((step) =>
      [step.do, step.cause].join(" ").trim(),
    )
    const findings = findingsOnSubscription(snapshot, own).map(
      ({ kind, amount_cents }) => `${kind} ${amount_cents}`,
    )
    return { events, steps, findings }
  }
  return { snapshot, own, order, first, rows, look }
}

const DAY = "2027-01-20"

test.each([
  ["nothing", () => {}, []],
  ["a canceled order", ({ order }) => (order.status = "canceled"), ["cancel_subscription order"]],
  [
    "a deleted order",
    ({ snapshot }) => (snapshot.order = undefined),
    ["cancel_subscription order"],
  ],
  [
    "an item edited to none",
    ({ order }) => (order.items = [item(0)]),
    ["cancel_subscription items"],
  ],
  ["an item that is gone", ({ order }) => (order.items = []), ["cancel_subscription items"]],
  [
    "a deleted customer",
    ({ own }) => (own.buyer.customer = undefined),
    ["cancel_subscription customer"],
  ],
  [
    "a buyer with no record",
    ({ own }) => Object.assign(own.buyer, { customer_id: null, customer: undefined }),
    [],
  ],
  [
    "a returned item",
    ({ order }) => (order.items = [item(1, { return_received_quantity: 1 })]),
    [],
  ],
  [
    "a replaced item",
    ({ order }) => (order.items = [item(1, { written_off_quantity: 1 }), item(1)]),
    [],
  ],
  ["one more of its item", ({ order }) => order.items.push(item(1)), ["reprice"]],
  ["another state", ({ own }) => (own.buyer.shipping_address = HAWAII), ["reprice"]],
  [
    "another spelling",
    ({ own }) => (own.buyer.shipping_address = { ...TEXAS, city: " AUSTIN" }),
    [],
  ],
  ["another billing address", ({ own }) => (own.buyer.billing_address = HAWAII), []],
])("after %s, a subscription needs %j", (_name, change, steps) => {
  const made = world()
  made.look(DAY)
  change(made)
  expect(made.look(DAY).steps).toEqual(steps)
})

test("a cancellation is withdrawn when its item is back, and not asked again once dismissed", () => {
  const { own, order, look } = world()
  own.subscription.request = { id: "items", action: "cancel" }
  expect([look(DAY).steps, own.subscription.request]).toEqual([[], null])
  order.items = []
  own.dismissed.push({ kind: "schedule_request", about_id: "items" })
  expect(look(DAY)).toMatchObject({ steps: [], findings: [] })
})

test("a first payment that was refunded in full is listed", () => {
  const { first, look } = world()
  first.payment.refunds.push({})
  first.charge.followUps.push(row("credit approved", 2598))
  expect(look(DAY).findings).toEqual([])
  first.charge.followUps.push(row("credit approved", 1))
  expect(look(DAY).findings).toEqual(["schedule_refunded 2599"])
})

test("a merchant's own amount becomes the items' price, and an edit's amount brings its items", () => {
  const { own, order, rows, look } = world()
  rows.push(call("periodic_modify approved", DAY, 3000, monthly("2027-02-15")))
  expect([look(DAY).findings, priceOf(own.subscription.contents)]).toEqual([[], 3000])

  order.items = [item(2)]
  own.subscription.pricing.edited = contents(2)
  expect(look(DAY).findings).toEqual(["schedule_edited 4547"])
  rows.push(call("periodic_modify approved", DAY, 4547, monthly("2027-02-15")))
  const { findings, events } = look(DAY)
  expect([findings, events[0].changes, pricingOf(own).title]).toEqual([
    [],
    ["amount", "items"],
    "2 × Club",
  ])
})

test("only a plan's item that was added later, and replaces none, lacks a subscription", () => {
  const { snapshot, order } = world()
  Object.assign(snapshot, {
    subscriptions: [],
    plans: [{ variant_id: "club", created_at: noon("2027-01-01") }],
  })
  const added = item(1, {}, { id: "added", created_at: noon(DAY) })
  const about = (...items) => {
    order.items = items
    return findingsOnAddedPlans(snapshot).map(({ about_id }) => about_id)
  }
  expect(about(item(1))).toEqual([])
  expect(about(item(1), added)).toEqual(["added"])
  expect(about(item(1, { return_requested_quantity: 1 }), added)).toEqual([])
})

test.each([
  ["2027-02-28", monthly("2027-02-15"), undefined],
  ["2027-03-01", monthly("2027-02-15"), "2027-04-15"],
  ["2027-03-01", monthly("2027-01-31"), "2027-04-30"],
  ["2027-03-01", monthly("2027-02-15", 2), undefined],
  ["2027-04-15", monthly("2027-02-15"), "2027-05-15"],
])("on %s, a card good through March 2027 with %j fails on %s", (day, terms, date) => {
  expect(paymentAfterExpiry(historiesOf([submit(terms, { exp_year: 2027 })])[0], day)).toBe(date)
})

test("two syncs a day for a subscription's whole life emit each event once, on its day", () => {
  const { own, look } = world([submit(monthly("2027-02-15", 3), { exp_year: 2027 })])
  const told = []
  for (let day = "2027-01-15"; day < "2027-06-01"; day = addDays(day, 1)) {
    if (day === "2027-02-17") own.installments[0].state = "failed"
    if (day === "2027-02-18") Object.assign(own.installments[0], { state: "paid" })
    if (day === "2027-02-19") Object.assign(own.installments[0], { ordered_at: noon(day) })
    told.push(
      ...[look(day), look(day)].flatMap(({ events }) => events.map(({ type }) => `${day} ${type}`)),
    )
  }
  expect(told).toEqual([
    "2027-01-15 started",
    "2027-02-08 payment_due",
    "2027-02-17 payment_failed",
    "2027-02-19 payment_paid",
    "2027-03-01 card_expiring",
    "2027-03-08 payment_due",
    "2027-04-08 payment_due",
    "2027-04-15 ended",
  ])
})

test("a change and its undoing are two events", () => {
  const { own, look } = world()
  look(DAY)
  const keys = ["9 Elm St", undefined].map((address_1) => {
    own.buyer.shipping_address = { ...TEXAS, address_1 }
    return look(DAY).events.map(({ key }) => key)
  })
  expect(keys).toEqual([["changed:1"], ["changed:2"]])
})

test("a change that is written on the day of its own first payment does not double it", () => {
  const rows = [
    submit(),
    call("periodic_modify approved", "2027-02-15", 3000, monthly("2027-02-15")),
  ]
  expect(duePayments(historiesOf(rows)[0], dayOf(noon("2027-02-20")))).toEqual([
    { due_date: "2027-02-15", amount_cents: 3000 },
  ])
})

test("wishes add up while they wait, and leave as they are met", () => {
  const [history] = historiesOf([submit()])
  const every = { count: 2, unit: "month" }
  const both = joined({ action: "modify", amount_cents: 3000 }, { action: "modify", every })
  expect(both).toEqual({ action: "modify", amount_cents: 3000, every })
  expect(joined(both, { action: "cancel" })).toEqual({ action: "cancel" })
  expect(remainder(both, { action: "modify", amount_cents: 3100 })).toEqual({
    action: "modify",
    every,
  })
  expect(remainder(both, { action: "modify" })).toEqual(both)
  expect(pendingPartOf({ action: "modify", amount_cents: 2599, every }, history)).toEqual({
    action: "modify",
    every,
  })
  expect(pendingPartOf({ action: "modify", amount_cents: 2599 }, history)).toBeNull()
})

describe("a subscription whose payment of February 15 failed", () => {
  const NEW_CARD = { last4: "4444" }
  function failed(payments = null) {
    const made = world([submit(monthly("2027-02-15", payments))])
    made.look("2027-02-15")
    made.own.installments[0].state = "failed"
    const on = (day) => {
      const { events, findings } = made.look(day)
      return [made.own.subscription.state, events.map(({ type }) => type), findings]
    }
    const modify = (day, amount, card = {}, terms = monthly("2027-03-15")) =>
      made.rows.push(call("periodic_modify approved", day, amount, terms, card))
    return { ...made, on, modify }
  }
  const LISTED = ["schedule_past_due 2599"]

  test("is past due once its retries are over, and is reminded of no payment", () => {
    const { on } = failed()
    expect(on("2027-02-17")).toEqual(["active", ["payment_failed"], []])
    expect(on("2027-02-18")).toEqual(["past_due", ["past_due"], LISTED])
    for (const day of ["2027-03-10", "2027-05-20"])
      expect(on(day)).toEqual(["past_due", [], LISTED])
  })

  test.each([
    ["it is paid after all", ({ own }) => (own.installments[0].state = "paid"), "active"],
    ["it was voided", ({ own }) => (own.installments[0].excused = true), "active"],
    [
      "a later one is paid",
      ({ own }) => own.installments.push({ due_date: "2027-03-15", state: "paid" }),
      "active",
    ],
    ["another card is given", ({ modify }) => modify("2027-02-20", 3000, NEW_CARD), "active"],
    ["the same card is given again", ({ modify }) => modify("2027-02-20", 2599), "active"],
    ["only the amount changes", ({ modify }) => modify("2027-02-20", 3000), "past_due"],
    ["its card came before it", ({ modify }) => modify("2027-02-14", 2599, NEW_CARD), "past_due"],
  ])("when %s", (_name, change, state) => {
    const made = failed()
    change(made)
    expect(made.on("2027-03-16")[0]).toBe(state)
  })

  test("is not finished if that was its last, until a new card has paid it", () => {
    const { own, on, modify } = failed(1)
    own.subscription.request = { id: "waiting", action: "modify", amount_cents: 3000 }
    expect(on("2027-02-15")).toEqual(["past_due", ["payment_failed", "past_due"], LISTED])
    modify("2027-03-01", 2599, NEW_CARD, monthly("2027-03-02", 1))
    expect(on("2027-03-01")).toEqual(["active", ["changed", "payment_due"], []])
    expect(on("2027-03-02")).toEqual(["finished", ["ended"], []])
  })
})

test("each payment keeps the items, address and tax that it was due with", () => {
  const { own, rows, look } = world()
  look(DAY)
  own.subscription.contents = contents(1, 9)
  look("2027-02-15")
  own.buyer.shipping_address = { ...TEXAS, address_1: "9 Elm St" }
  look("2027-03-16")
  own.subscription.pricing.edited = contents(2)
  rows.push(call("periodic_modify approved", "2027-04-16", 4547, monthly("2027-05-15")))
  for (const day of ["2027-04-16", "2027-06-01"]) look(day)

  const { versions } = own.subscription
  const due = own.installments.map(({ due_date }) => {
    const { contents, addresses } = versionOn(versions, due_date)
    const [{ quantity, tax_lines }] = contents.items
    return [quantity, tax_lines[0].rate, addresses.shipping_address.address_1]
  })
  expect(due).toEqual([
    [1, 8.25, undefined],
    [1, 9, undefined],
    [1, 9, "9 Elm St"],
    [2, 8.25, "9 Elm St"],
  ])
  expect(versions).toHaveLength(4)
})

test("rates that change again while an amount waits are still listed once it is in force", () => {
  const { own, rows, look } = world()
  look(DAY)
  own.subscription.contents = contents(1, 9, "8")
  Object.assign(own.subscription.pricing, { rates_changed: true, outdated_cents: 2612 })
  rows.push(call("periodic_modify approved", DAY, 2612, monthly("2027-02-15")))
  expect(look(DAY).findings).toEqual(["schedule_repriced 2762"])
})

test.each([
  ["2027-02-13", undefined, 23 * 60],
  ["2027-02-14", undefined, 60],
  ["2027-02-13", 0, 3],
  ["2027-02-13", 40, 40],
  ["2027-02-13", 9000, 23 * 60],
])("on %s, having failed for %s minutes, it is priced again in %s", (day, failingFor, minutes) => {
  const now = noon(day)
  const failure =
    failingFor === undefined
      ? undefined
      : { at: new Date(+now - failingFor * 60_000).toISOString() }
  const next = nextRepricing({ history: historiesOf([submit()])[0] }, now, failure)
  expect((+next - +now) / 60_000).toBe(minutes)
})
