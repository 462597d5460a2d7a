import { inspect } from "node:util"
import { CLOVER_REASONS, CloverClient } from "../../src/clover"
import { IP, SECRET, useScriptedServer, useSimulator } from "./harness"

const server = useScriptedServer()
const chargeId = "AAAA1111BBBB2"
const token = "clv_1TSTSexample"
const PAYMENT = { amount: "12.99", token, ip: IP }
const CALLS = {
  authorize: PAYMENT,
  sale: PAYMENT,
  capture: { chargeId, amount: "12.99", ip: IP },
  refund: { chargeId, amount: "12.99" },
  void: { chargeId },
  readCharge: { chargeId },
}
const call = (method, ...replies) => server.answering(replies)[method](CALLS[method])

const source = { id: token, brand: "MC", first6: "555555", last4: "4444" }
const outcome = { network_status: "approved_by_network", type: "authorized" }
const CHARGE = {
  id: chargeId,
  amount: 1299,
  currency: "usd",
  created: 1_700_000_000_000,
  captured: false,
  outcome,
  paid: true,
  status: "succeeded",
  source,
}
const REFUND = { id: "R1", object: "refund", amount: 1299, charge: chargeId, status: "succeeded" }
const error = (code, more?) => ({ message: "Error", error: { code, message: "Texte.", ...more } })
const list = (data, has_more = false) => [200, { object: "list", has_more, data }]
const INVALID = { type: "invalid_request_error" }

describe("a success", () => {
  it.each([
    [
      { ref_num: "100", auth_code: "OK1" },
      { reference: "100", approvalCode: "OK1" },
    ],
    [{ paid: undefined, currency: "USD", ecomind: "ecom" }, { amount: "12.99" }],
    [{ status: "SUCCEEDED", outcome: "text", source: null }, { card: null }],
    [{ status: undefined, amount: undefined }, { amount: null }],
    [
      { source: { ...source, exp_month: "03", exp_year: "2031", cvc_check: "failed" } },
      {
        card: { brand: "mastercard", expMonth: 3, expYear: 2031 },
        checks: { cardCode: "mismatch" },
      },
    ],
    [{ additional_charges: { amount: 39 } }, { amount: "13.38", hasSurcharge: true }],
    [{ amount: 1338, additional_charges: { elements: [{ amount: 39 }] } }, { amount: "13.38" }],
    [{ additional_charges: [{ rate: 30000 }] }, { amount: null, hasSurcharge: true }],
    [{ additional_charges: [] }, { amount: "12.99", hasSurcharge: false }],
  ])("is read with %j", async (change, expected) => {
    const result = await call("authorize", [200, { ...CHARGE, ...change }])
    expect(result).toMatchObject({ outcome: "approved", chargeId, ...expected })
  })

  it.each([
    ["capture", { ...CHARGE, captured: true, order: "O1" }, "approved"],
    ["capture", { ...CHARGE, amount_captured: 1299 }, "approved"],
    ["capture", CHARGE, "unknown"],
    ["refund", REFUND, "approved"],
    ["void", { ...REFUND, amount: undefined }, "approved"],
    ["refund", { ...REFUND, status: "failed" }, "failed"],
    ["refund", { ...REFUND, status: "pending" }, "unknown"],
    ["refund", { ...REFUND, status: null }, "unknown"],
    ["sale", { id: chargeId, status: "failed", paid: false }, "declined"],
    ["sale", { ...CHARGE, status: "failed" }, "unknown"],
    ["sale", { ...CHARGE, status: "pending" }, "unknown"],
    ["sale", { ...CHARGE, id: undefined }, "unknown"],
    ["sale", { ...CHARGE, currency: "cad" }, "unknown"],
    ["sale", { id: "O1", object: "order", status: "paid", charge: chargeId }, "unknown"],
    ["sale", error("card_declined"), "unknown"],
    ...["", "null", "[]", "{}", '{"id":"A', "<html>"].map((text) => ["sale", text, "unknown"]),
  ])("to %s, %j is %s", async (method, body, expected) => {
    expect((await call(method, [200, body])).outcome).toBe(expected)
  })
})

it.each([
  ["sale", 402, error("card_declined", { charge: chargeId, declineCode: "x" }), "declined"],
  ["sale", 400, error("card_declined", { type: "card_error", decline_code: "x" }), "declined"],
  ["sale", 402, error("processing_error"), "gateway_error"],
  ["sale", 400, error("token_already_used"), "token_used"],
  ["sale", 400, error("invalid_charge_amount", INVALID), "invalid_amount"],
  ["sale", 400, error("amount_too_large"), "invalid_amount"],
  ["sale", 400, error("invalid_request", INVALID), "invalid_request"],
  ["sale", 400, error("invalid_request", { message: "No valid source." }), "invalid_token"],
  ["sale", 400, error("expired_card"), "card_expired"],
  ["sale", 400, error("incorrect_cvc"), "invalid_card_code"],
  ["sale", 400, error("incorrect_number"), "invalid_card_number"],
  ["sale", 400, error("invalid_card_type"), "card_type_not_accepted"],
  ["sale", 400, error("invalid_request", { type: "idempotency_error" }), "gateway_error"],
  ["sale", 400, error("constructor"), "unrecognized_error"],
  ["sale", 401, { message: "401 Unauthorized" }, "wrong_store"],
  ["sale", 403, "<html>Forbidden</html>", "http_refused"],
  ["sale", 409, error("invalid_request"), "http_error"],
  ["sale", 500, error("card_declined"), "http_error"],
  ["sale", 502, "<html>Bad Gateway</html>", "http_error"],
  ["capture", 400, error("processing_error"), "refused"],
  ["capture", 400, error("charge_already_captured"), "already_captured"],
  ["refund", 400, { error: { code: "processing_error", message: "Not in part." } }, "refused"],
  ["void", 400, error("charge_already_refunded"), "already_voided"],
  ["readCharge", 404, error("invalid_request", INVALID), "unknown_order"],
  ["readCharge", 404, error("processing_error"), "unknown_order"],
])("%s, answered by %i %j, is %s and is sent once", async (method, status, body, reason) => {
  expect(await call(method, [status, body])).toMatchObject({ reason, sent: true })
  expect(server.requests).toHaveLength(1)
})

it("tells a merchant nothing of the Global Gateway", () => {
  expect(JSON.stringify(CLOVER_REASONS)).not.toMatch(/certificate|store number|Virtual Terminal/i)
})

describe("a look-up", () => {
  it.each([
    [{}, undefined, { status: "unclear" }],
    [{}, "authorization", { status: "authorized" }],
    [{}, "sale", { status: "captured", captured: "12.99", refunded: "0.00" }],
    [{ amount_captured: 1299 }, undefined, { status: "captured", captured: "12.99" }],
    [{ amount_refunded: 1299, refunded: true }, "sale", { refunded: "12.99", refunds: [] }],
    [{ amount_refunded: 1299, refunded: true }, "authorization", { status: "voided" }],
    [
      { captured: true, outcome: { network_status: "reversed_after_approval" } },
      "authorization",
      { status: "unclear" },
    ],
  ])("reads %j of a %s", async (change, kind, expected) => {
    const client = server.answering([[200, { ...CHARGE, ...change }], list([])])
    expect((await client.readCharge({ chargeId, kind })).charge).toMatchObject(expected)
  })

  it("does not take a lost list of refunds for an empty one", async () => {
    const { charge } = await call("readCharge", [200, { ...CHARGE, captured: true }], [500, ""])
    expect(charge).toMatchObject({ status: "captured", refunded: null, refunds: null })
  })

  const other = (id) => ({ ...CHARGE, id, source: { id: `clv_${id}` } })
  it.each([
    ["absent", [list([other("A")], true), list([other("A"), other("B")])]],
    ["absent", [list([{ id: "A", amount: 500 }])]],
    ["unclear", [list([{ id: "A", amount: 1299 }])]],
    ["unclear", [list([other("A")], true)]],
    ["unclear", [list([other("A")], true), [503, ""]]],
    ["unclear", [[200, {}]]],
    ["unclear", [list([CHARGE, { ...CHARGE, id: "B" }])]],
    ["found", [list([other("A")], true), list([other("A"), CHARGE]), list([])]],
  ])("is %s after %j", async (status, replies) => {
    const search = { token, from: new Date(), to: Date.now() + 1000, amount: "12.99" }
    expect((await server.answering(replies).findCharge(search)).status).toBe(status)
  })
})

describe("a request", () => {
  it("has Clover's headers, and a key and a connection of its own", async () => {
    const client = server.answering([[200, CHARGE]])
    await client.authorize({ ...PAYMENT, ip: `::ffff:${IP}`, reference: "1042" })
    await client.sale({ ...PAYMENT, ecomind: "moto", reference: "cart_01HZ" })
    const [first, second] = server.requests
    const common = { amount: 1299, currency: "usd", source: token }
    expect([first.body, second.body]).toEqual([
      {
        ...common,
        capture: false,
        ecomind: "ecom",
        description: "1042",
        external_reference_id: "1042",
      },
      { ...common, capture: true, ecomind: "moto", description: "cart_01HZ" },
    ])
    expect(first.headers).toMatchObject({
      authorization: `Bearer ${SECRET}`,
      "x-forwarded-for": IP,
      "user-agent": "medusa-plugin-first-data",
    })
    expect(first.headers["idempotency-key"]).not.toBe(second.headers["idempotency-key"])
    expect(first.socket === second.socket).toBe(false)
  })

  it.each([
    ["sale", { amount: "1.234" }, "amount"],
    ["sale", { amount: 1_000_000 }, "amount"],
    ["sale", { token: "4242424242424242" }, "token"],
    ["sale", { ip: "a\r\nb: c" }, "ip"],
    ["capture", { chargeId: "../orders" }, "chargeId"],
    ["refund", { amount: undefined }, "amount"],
    ["void", { amount: 1 }, "amount"],
  ])("to %s is not sent with %j", async (method, change, field) => {
    const sending = server.answering([])[method]({ ...CALLS[method], ...change })
    await expect(sending).rejects.toMatchObject({ name: "GatewayInputError", field })
    expect(server.requests).toEqual([])
  })

  it.each([{ url: "http://shop.example" }, { privateToken: "" }, { ca: "ca.pem" }])(
    "cannot be made with %j",
    (option) => {
      const options = { url: server.url, privateToken: SECRET, ...option }
      expect(() => new CloverClient(options)).toThrow(Object.keys(option)[0])
    },
  )

  it("leaves no secret in the client or in a result", async () => {
    const client = server.answering([[400, error("x", { message: `${SECRET} ${token}` })]])
    const shown = inspect([client, await client.sale(PAYMENT)], { depth: 9, showHidden: true })
    expect(shown).not.toMatch(new RegExp(`${SECRET}|${token}`))
  })

  it("is unknown when its reply stalls or breaks off half way", async () => {
    const half = (response) => response.writeHead(200, { "content-length": 99 }).write("{")
    const stalled = await server.answering([half]).sale(PAYMENT, { timeoutMs: 500 })
    const cut = await call("sale", (response) => (half(response), response.socket.end()))
    expect([stalled.reason, cut.reason]).toEqual(["timeout", "connection_lost"])
  })

  it("fails after four 429s, or at once if the wait would outlast its deadline", async () => {
    const failure = { outcome: "failed", reason: "rate_limited" }
    expect(await call("sale", [429, "", { "retry-after": "0" }])).toMatchObject(failure)
    expect(server.requests).toHaveLength(4)
    expect(await call("sale", [429, "", { "retry-after": "600" }])).toMatchObject(failure)
    expect(server.requests).toHaveLength(1)
  })

  it("is not sent without a turn, and gives a late turn back", async () => {
    let grant
    const late = () => new Promise((resolve) => (grant = resolve))
    for (const throttle of [() => Promise.reject(new Error("No Redis")), late]) {
      const result = await server.answering([], { throttle, timeoutMs: 100 }).sale(PAYMENT)
      expect(result).toMatchObject({ outcome: "failed", sent: false })
    }
    await new Promise((release) => grant(release))
    expect(server.requests).toEqual([])
  })
})

describe("over TLS", () => {
  const clover = useSimulator({ cloverTls: true })

  it("trusts the given authority only", async () => {
    const refused = await clover.newClient({ ca: undefined }).sale(PAYMENT)
    expect(refused).toMatchObject({ reason: "untrusted_server", sent: false })
    expect((await clover.client.sale(PAYMENT)).reason).toBe("invalid_token")
  })

  it("uses a connection that was opened ahead, across a slow network", async () => {
    await clover.control("/behaviour", { roundTripMs: 20 })
    clover.client.connectAhead(new AbortController().signal)
    expect((await clover.client.testConnection(clover.simulator.clover)).ok).toBe(true)
  })
})
