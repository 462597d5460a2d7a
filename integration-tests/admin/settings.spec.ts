import fs from "node:fs"
import forge from "node-forge"
import { panelMiddlewares } from "../../src/api/admin/first-data/middlewares"
import { parseOptions } from "../../src/modules/first-data/options"
import { makeIdentity } from "../../unit-tests/gateway/certificates"
import { ADMIN, eventually, ok, useStore, type Json, type TestServer } from "../support"

const ROOT = "/admin/first-data"
const SETTINGS = `${ROOT}/settings`

const store = useStore({ configured: false })
const stranger = makeIdentity({ name: "stranger" })
let second: TestServer

const pem = () => fs.readFileSync(store.simulator.pemFile, "utf8")
const read = (server: TestServer = store) => ok(server.admin.get(SETTINGS))
const saveAccount = (account: object = {}, server: TestServer = store) =>
  server.admin.post(SETTINGS, {
    accounts: {
      simulator: { store_number: store.simulator.storeNumber, certificate: pem(), ...account },
    },
  })
const testConnection = (server: TestServer = store) =>
  server.admin.post(`${SETTINGS}/test-connection`, { environment: "simulator" })
const gaps = async () =>
  Object.fromEntries(
    (await ok(store.admin.get(`${ROOT}/checklist`))).steps.map((step: Json) => [step.id, step.gap]),
  )
const sealed = async () =>
  (await store.sql("select sealed_pem from first_data_account order by id")).map(
    (row) => row.sealed_pem,
  )

test.each([
  ["GET", "/settings"],
  ["POST", "/settings"],
  ["GET", "/settings/history"],
  ["POST", "/settings/test-connection"],
  ["GET", "/checklist"],
  ["POST", "/checklist"],
  ["POST", "/checklist/:step"],
  ["GET", "/notices"],
  ["DELETE", "/notices/:code"],
  ["POST", "/rule-files/check"],
  ["POST", "/rule-files/try"],
  ["GET", "/transactions"],
  ["GET", "/transactions/export"],
  ["GET", "/transactions/volume"],
  ["GET", "/orders/:id"],
])("%s %s needs an admin's login, and declares permissions", async (method, path) => {
  const reply = await store.anonymous.send(method, ROOT + path, method === "POST" ? {} : undefined)
  expect(reply.status).toBe(401)
  const guards = panelMiddlewares
    .filter((route) => route.matcher === ROOT + path && route.methods?.includes(method))
    .flatMap((route) => route.middlewares ?? [])
  expect(guards.flatMap((guard) => guard.policies ?? [])).not.toEqual([])
})

test.each([
  [{ encryptionKey: "short" }, /encryptionKey: must be at least 16/],
  [{ trustedProxies: ["10.0.0.0/8", "my-proxy"] }, /trustedProxies.1: must be an IP address/],
  [{ settings: { max_amount: "lots" } }, /settings.max_amount: Enter dollars/],
])("the options %j are refused by name", (options, message) => {
  expect(() => parseOptions(options)).toThrow(message)
})

describe("before there is a certificate", () => {
  test("the checklist and the connection test say so", async () => {
    expect(await gaps()).toMatchObject({
      certificate: "no_certificate",
      connection: "needs_certificate",
    })
    expect((await testConnection()).body.message).toMatch(/no store number for simulator/)
    expect((await store.admin.post(`${ROOT}/checklist/connection`)).body.code).toBe(
      "needs_certificate",
    )
    expect((await store.admin.post(`${ROOT}/checklist/other`)).status).toBe(400)
  })

  test("an address is priced by the files alone", async () => {
    const parcel = { state: "Texas", zip: "78701", carrier: 1, weight: 7, items: 1, total: "$100" }
    const { files, gateway } = await ok(store.admin.post(`${ROOT}/rule-files/try`, parcel))
    expect([files.shipping.amount, files.tax.amount]).toEqual(["11.00", "8.25"])
    expect(gateway.shipping.problem).toMatch(/no store number/)
  })
})

describe("saving", () => {
  test.each([
    [{ capture: "later" }, "capture", /manual/],
    [{ max_amount: "12.345" }, "max_amount", /dollars and cents/],
    [{ failed_attempts_per_cart: 0 }, "failed_attempts_per_cart", /from 1 to 1000/],
    [{ accepted_brands: [] }, "accepted_brands", /at least one/],
    [{ trading_name: "a\0b" }, "trading_name", /plain text/],
    [{ trading_name: "\ud800" }, "trading_name", /plain text/],
    [{ support_phone: "call me" }, "support_phone", /phone number/],
    [{ shipping_taxed_states: ["TX", "Narnia"] }, "shipping_taxed_states.1", /Narnia/],
    [{ carriers: [{ number: 1, name: " " }] }, "carriers.0.name", /Name the carrier/],
    [{ fulltax: "TX 8.25\nZZ 4" }, "fulltax", /^Line 2/],
    [{ url: "https://127.0.0.1/" }, "url", /no such field/],
    [
      { accounts: { simulator: { store_number: "1" } } },
      "accounts.simulator.certificate",
      /Add this/,
    ],
    [
      { accounts: { simulator: { store_number: "1", certificate: "hello" } } },
      "accounts.simulator.certificate",
      /neither a PEM/,
    ],
  ])("%j is refused on its field, and nothing is saved", async (change, field, message) => {
    const before = await read()
    const { status, body } = await store.admin.post(SETTINGS, { send_items: false, ...change })
    expect([status, body.errors]).toEqual([
      400,
      [{ field, message: expect.stringMatching(message) }],
    ])
    expect(await read()).toEqual(before)
  })

  test("values are taken as people type them", async () => {
    const typed = { max_amount: "$1,500", shipping_taxed_states: ["tx", "Texas", " New York "] }
    expect(await store.configure(typed)).toMatchObject({
      max_amount: "1500.00",
      shipping_taxed_states: ["TX", "NY"],
    })
  })

  test("of several saves from one version, one wins and the others are told", async () => {
    const { version } = (await read()).settings
    const names = ["A", "B", "C", "D"]
    const replies = await Promise.all(
      names.map((trading_name) => store.admin.post(SETTINGS, { version, trading_name })),
    )
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 409, 409, 409])
    expect(replies.find(({ status }) => status === 409)!.body.message).toMatch(/Someone else/)
    const winner = names[replies.findIndex(({ status }) => status === 200)]
    expect((await read()).settings).toMatchObject({ version: version + 1, trading_name: winner })
  })

  test("the history has who changed what, and no save that changed nothing", async () => {
    const { version } = await store.configure({ email_receipts: true, capture: "manual" })
    await store.configure({ email_receipts: true })
    expect(await ok(store.admin.get(`${SETTINGS}/history?limit=1`))).toMatchObject({
      count: version,
      history: [
        {
          version,
          actor_email: ADMIN.email,
          changes: [{ field: "email_receipts", from: false, to: true }],
        },
      ],
    })
  })

  test("an uploaded rule file is decoded, and its mistakes have their lines", async () => {
    const text = "zone type::3::1-5,6+\r\n\r\nground::US::1::6.50\r\n"
    const content = Buffer.from(`\ufeff${text}`, "utf16le").toString("base64")
    const body = { file: "shipping_file", content, encoding: "base64" }
    expect(await ok(store.admin.post(`${ROOT}/rule-files/check`, body))).toMatchObject({
      text,
      problems: [{ line: 3 }],
    })
  })

  test("a shipping file near its limit of 256 KB is saved, and a larger one refused", async () => {
    const { shipping_file } = (await read()).settings
    const padded = (kilobytes: number) => shipping_file + "\n".repeat(kilobytes * 1024)
    expect((await store.admin.post(SETTINGS, { shipping_file: padded(255) })).status).toBe(200)
    expect((await store.admin.post(SETTINGS, { shipping_file: padded(257) })).body.message).toMatch(
      /256 KB/,
    )
    await store.configure({ shipping_file })
  })
})

describe("the connection test", () => {
  beforeEach(() => ok(saveAccount()))

  test("passes without moving money, and lasts only as long as the certificate", async () => {
    expect((await gaps()).connection).toBe("untested")
    expect((await ok(testConnection())).test).toMatchObject({ connected: true, reason: null })
    expect(new Set((await store.simulator.transactions()).map((each) => each.ordertype))).toEqual(
      new Set(["CALCTAX"]),
    )
    expect((await gaps()).connection).toBeNull()
    await ok(saveAccount({ certificate: stranger.pem }))
    expect((await gaps()).connection).toBe("untested")
  })

  test.each([
    ["unreachable", () => store.simulator.stop()],
    ["certificate_refused", () => ok(saveAccount({ certificate: stranger.pem }))],
    ["wrong_store", () => ok(saveAccount({ store_number: "999" }))],
  ])("tells of %s", async (reason, spoil) => {
    await spoil()
    expect((await ok(testConnection())).test).toMatchObject({ connected: false, reason })
    expect((await gaps()).connection).toBe("test_failed")
  })

  test("keeps the checklist from switching tax to a gateway that has none", async () => {
    const [{ id }] = (await ok(store.admin.get("/admin/tax-regions"))).tax_regions
    await ok(store.admin.delete(`/admin/tax-regions/${id}`))
    await ok(store.simulator.control.post("/rules", { fulltax: null }))
    expect((await ok(testConnection())).test).toMatchObject({
      connected: true,
      reason: "tax_not_configured",
    })
    const fix = () => store.admin.post(`${ROOT}/checklist/tax_region`)
    expect((await fix()).body.code).toBe("gateway_has_no_tax")

    await ok(store.simulator.control.post("/rules", { fulltax: "TX 8.25" }))
    await ok(testConnection())
    await Promise.all([ok(fix()), ok(fix())])
    expect((await ok(store.admin.get("/admin/tax-regions"))).tax_regions).toMatchObject([
      { provider_id: "tp_first-data_calctax" },
    ])
  })

  test("takes a PKCS#12 file with its passphrase", async () => {
    const file = forge.pkcs12.toPkcs12Asn1(stranger.privateKey, stranger.certificate, "sesame")
    const certificate = forge.util.encode64(forge.asn1.toDer(file).getBytes())
    expect((await saveAccount({ certificate, passphrase: "no" })).body.message).toMatch(
      /passphrase/,
    )
    const { accounts } = await ok(saveAccount({ certificate, passphrase: "sesame" }))
    expect(accounts.simulator.certificate.subject).toBe("CN=stranger")
  })
})

describe("a second server", () => {
  const newKey = "a key that came later"

  beforeAll(async () => {
    await ok(saveAccount())
    const simulator = { url: store.simulator.url, ca: stranger.cert }
    second = await store.addServer({ options: { simulator } })
  })

  test("sees a change at once", async () => {
    await read(second)
    await store.configure({ capture: "automatic" })
    expect((await read(second)).settings.capture).toBe("automatic")
  })

  test("that trusts another authority tells of an untrusted server", async () => {
    expect((await ok(testConnection(second))).test.reason).toBe("untrusted_server")
  })

  test.each([
    ["another", newKey],
    ["no", undefined],
  ])("with %s encryption key says so, and destroys nothing", async (_, encryptionKey) => {
    const before = await sealed()
    await second.restart({ options: { encryptionKey } })
    const view = await read(second)
    expect(view.has_encryption_key).toBe(encryptionKey !== undefined)
    expect(view.accounts.simulator.problem).toMatch(/encryption key that this server does not have/)
    expect((await testConnection(second)).body.message).toMatch(/Nothing has been deleted/)
    if (!encryptionKey)
      expect((await saveAccount({}, second)).body.message).toMatch(/without an encryption key/)
    await second.configure({ trading_name: `With ${_} key` })
    expect(await sealed()).toEqual(before)
    expect((await ok(testConnection())).test.connected).toBe(true)
  })

  test("with a new key and the old one seals every certificate anew, past a damaged one", async () => {
    await ok(saveAccount({ store_number: "damaged" }))
    await ok(saveAccount())
    await store.sql(
      "update first_data_account set sealed_pem = sealed_pem || 'AAAA' where store_number = 'damaged'",
    )
    await store.sql(
      "update first_data_account set updated_at = now() where store_number <> 'damaged'",
    )
    await second.restart({
      options: { encryptionKey: newKey, previousEncryptionKeys: [store.encryptionKey] },
    })
    await eventually(() => expect(second.log()).toMatch(/sealed 2 certificate/))
    await second.restart({ options: { encryptionKey: newKey } })
    expect((await ok(testConnection(second))).test.connected).toBe(true)
  })
})

test("the private key is in no reply, table or log, not even from a broken request", async () => {
  await ok(saveAccount())
  const broken = await store.admin.post(SETTINGS, `{"certificate": "${pem()}"}`)
  expect(broken.status).toBe(400)
  await ok(store.admin.get(`${SETTINGS}/history`))

  const stored = forge.pki.privateKeyInfoToPem(
    forge.pki.wrapRsaPrivateKey(forge.pki.privateKeyToAsn1(forge.pki.privateKeyFromPem(pem()))),
  )
  for (const secret of [pem(), stored].map((text) => text.split(/\r?\n/)[6]!)) {
    expect(store.replies.join() + store.log()).not.toContain(secret)
    expect(await store.database.tablesContaining(secret)).toEqual([])
  }
})
