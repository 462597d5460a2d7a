import { randomUUID } from "node:crypto"
import { readFileSync } from "node:fs"
import { GatewayClient } from "../../src/gateway"
import { startSimulator } from "../../src/simulator"
import { makeIdentity } from "./certificates"
import { billing, card, check, schedule } from "./fixtures"

let simulator
let client

const connect = (options = {}) =>
  new GatewayClient({
    storeNumber: simulator.storeNumber,
    url: simulator.url,
    pem: readFileSync(simulator.pemFile),
    ca: readFileSync(simulator.caFile),
    ...options,
  })

async function control(path, body = {}) {
  const response = await fetch(simulator.controlUrl + path, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(body),
  })
  expect(response.ok).toBe(true)
}

// A new amount each time keeps clear of the duplicate lockout.
let dollars = 100
const newOrder = () => ({ orderId: randomUUID(), amount: ++dollars })
const newPayment = (change = {}) => ({ ...newOrder(), card, billing, ...change })
const verdict = async (call) => (await call).reason ?? "approved"

beforeAll(async () => {
  simulator = await startSimulator()
  client = connect()
})
afterAll(() => simulator.close())

it("holds, captures once and refunds in parts", async () => {
  const payment = newPayment({
    amount: "25.00",
    billing: { ...billing, name: "Zoë O'Brien & <Søn>", state: "Texas", zip: "78701-1234" },
    shipping: { name: "山田 太郎", zip: "100-0001", state: "jp-13", country: "jp" },
    breakdown: { subtotal: 20, tax: 1.5, shipping: 3.5 },
    items: [
      {
        id: "cali_01J8-X",
        description: "Mug, 12 oz – “blue”",
        price: 10,
        quantity: 2,
        options: [{ name: "Size", value: "X L" }],
      },
    ],
    ip: "192.0.2.7",
  })
  const { orderId } = payment
  expect(await client.preauth(payment)).toMatchObject({
    outcome: "approved",
    orderId,
    checks: { street: "match", zip: "match", cardCode: "match" },
  })
  expect(await verdict(client.postauth({ orderId, amount: 26 }))).toBe("amount_too_large")
  expect(await verdict(client.postauth({ orderId, amount: 20 }))).toBe("approved")
  expect(await verdict(client.postauth({ orderId, amount: 5 }))).toBe("already_captured")
  expect(await verdict(client.credit({ orderId, amount: 15 }))).toBe("approved")
  expect(await verdict(client.credit({ orderId, amount: 5.01 }))).toBe("amount_too_large")
})

it("voids a sale once, and only before settlement", async () => {
  const [first, second] = [await client.sale(newPayment()), await client.sale(newPayment())]
  expect(await verdict(client.void(first))).toBe("approved")
  expect(await verdict(client.void(first))).toBe("already_voided")
  await control("/settle")
  expect(await verdict(client.void(second))).toBe("already_settled")
  expect(await verdict(client.void({ orderId: "never" }))).toBe("nothing_to_void")
})

it("meets a decline, a used order id and the duplicate lockout", async () => {
  const payment = newPayment()
  expect(
    await verdict(client.sale({ ...payment, card: { ...card, number: "4000000000000002" } })),
  ).toBe("declined")
  expect(await verdict(client.sale(payment))).toBe("order_exists")
  expect(await verdict(client.sale({ ...payment, orderId: null }))).toBe("approved")
  expect(await verdict(client.sale({ ...payment, orderId: null }))).toBe("duplicate")
})

it("validates a card, forces a ticket and credits a card", async () => {
  expect(await client.validateCard({ card: { ...card, code: "999" }, billing })).toMatchObject({
    outcome: "approved",
    checks: { cardCode: "mismatch" },
  })
  expect(await verdict(client.forcedTicket(newPayment({ referenceNumber: "123456" })))).toBe(
    "approved",
  )
  expect(await verdict(client.credit({ card, amount: 7 }))).toBe("approved")
})

it("takes and voids a check, and passes on TeleCheck's notice", async () => {
  const order = newOrder()
  expect(await client.checkSale({ ...order, check, billing })).toMatchObject({
    outcome: "approved",
    submitted: true,
  })
  expect(await verdict(client.checkVoid(order))).toBe("approved")
  expect(
    await client.checkSale({ ...newOrder(), check: { ...check, account: "4000000002" }, billing }),
  ).toMatchObject({
    reason: "check_declined",
    shopperMessage: expect.stringMatching(/^We are sorry.*decision was made\.$/),
  })
})

it("submits, modifies and cancels a periodic bill", async () => {
  const bill = newPayment({ schedule })
  expect(await verdict(client.periodicSubmit(bill))).toBe("approved")
  expect(await verdict(client.periodicModify({ ...bill, card: null }))).toBe("card_required")
  expect(await verdict(client.periodicModify({ ...bill, amount: 9 }))).toBe("approved")
  expect(await verdict(client.periodicCancel({ ...bill, card: null }))).toBe("approved")
  expect(await verdict(client.periodicCancel({ ...bill, orderId: "never" }))).toBe("unknown_order")
})

it("calculates shipping and tax", async () => {
  expect(await client.calcShipping({ state: "TX", carrier: 1, weight: 2 })).toMatchObject({
    outcome: "approved",
    shipping: "6.50",
  })
  expect(await client.calcShipping({ state: "TX", carrier: 1 })).toMatchObject({
    reason: "shipping_invalid_criteria",
    shipping: null,
  })
  expect(await client.calcTax({ subtotal: 100, state: "TX", zip: "78701" })).toMatchObject({
    outcome: "approved",
    tax: "8.25",
  })
  expect(await client.calcTax({ subtotal: 100, state: "TX", zip: "10001" })).toMatchObject({
    reason: "tax_invalid_zip",
    tax: null,
  })
})

it.each([
  ["approved", { mode: "good" }],
  ["declined", { mode: "decline" }],
  ["duplicate", { mode: "duplicate" }],
  ["wrong_store", { storeNumber: "1" }],
  ["certificate_refused", { pem: makeIdentity().pem }],
])("ends as %s with other options", async (expected, options) => {
  expect(await verdict(connect(options).sale(newPayment()))).toBe(expected)
})

it.each(["drop-before", "drop-after", "stall", "garbage", "http-500"])(
  "knows no outcome after the fault %s",
  async (kind) => {
    await control("/faults", { kind, ordertype: "SALE" })
    expect(await client.sale(newPayment(), { timeoutMs: 2000 })).toMatchObject({
      outcome: "unknown",
      sent: true,
    })
  },
)
