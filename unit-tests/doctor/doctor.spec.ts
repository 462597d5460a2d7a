import { execFile } from "node:child_process"
import { createPrivateKey, X509Certificate } from "node:crypto"
import fs from "node:fs"
import os from "node:os"
import path from "node:path"
import { QUESTIONS } from "../../src/doctor/findings"
import { readFlags } from "../../src/doctor/flags"
import { report } from "../../src/doctor/report"
import { CARD, CHECK } from "../../src/doctor/samples"
import { ANSWERS, READINGS } from "../../src/doctor/shipping-readings"
import { ENDPOINTS } from "../../src/gateway"
import { startSimulator } from "../../src/simulator"

// The file that docs/doctor.md offers, which settles all four points about shipping.
const [, TELLING_FILE] = /```\n(zone type[^`]+)```/.exec(fs.readFileSync("docs/doctor.md", "utf8"))

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "first-data-doctor-"))
let simulator

beforeAll(async () => void (simulator = await startSimulator()))
beforeEach(() => control("/reset", {}))
afterAll(async () => {
  await simulator.close()
  fs.rmSync(folder, { recursive: true })
})

async function control(route, body?) {
  const request = body && { method: "POST", body: JSON.stringify(body) }
  const response = await fetch(simulator.controlUrl + route, request)
  expect(response.status).toBe(200)
  return response.json()
}

function file(name, text) {
  fs.writeFileSync(path.join(folder, name), text)
  return path.join(folder, name)
}

function account() {
  const { url, storeNumber, pemFile, caFile } = simulator
  return ["--url", url, "--store-number", storeNumber, "--pem", pemFile, "--ca", caFile]
}

async function doctor(...flags) {
  const lines = []
  const healthy = await report(readFlags([...account(), ...flags], {}), (text) => lines.push(text))
  const text = lines.join("\n")
  const operations = [...text.matchAll(/^ {2}(ok|failed|not set up|skipped) +(.+?)( {2}|$)/gm)]
  const answer = (question) => text.split(`${question}\n`)[1]?.split("\n")[0].trim()
  return {
    healthy,
    text,
    named: (status) => operations.filter((row) => row[1] === status).map((row) => row[2]),
    findings: Object.fromEntries(Object.entries(QUESTIONS).map(([key, q]) => [key, answer(q)])),
  }
}

const starting = (text) => expect.stringMatching(new RegExp(`^${text}`))

describe("against a working account", () => {
  it("runs every operation, and leaves no periodic bill running", async () => {
    const { healthy, named } = await doctor()
    expect(healthy).toBe(true)
    expect(named("ok")).toEqual([
      ...["Card validation", "Preauth", "Postauth", "Credit", "Sale", "Void", "Forced Ticket"],
      ...["Credit to a card", 'Test mode "good"', 'Test mode "decline"', 'Test mode "duplicate"'],
      ...["Check sale", "Check void", "Periodic Submit", "Periodic Modify", "Periodic Cancel"],
      ...["Calctax", "Calcshipping"],
    ])
    expect((await control("/schedules")).schedules).toMatchObject([{ state: "cancelled" }])
  })

  it.each([true, false])("finds how each switch is set: %s", async (on) => {
    const switches = { voidPreauth: on, creditChecks: on, acceptUtf8: on }
    await control("/behaviour", {
      ...switches,
      militaryStates: on,
      territoryStates: on,
      periodicCancelNeedsCard: !on,
    })
    const { healthy, findings } = await doctor()
    const answer = starting(on ? "Yes" : "No")
    expect(healthy).toBe(true)
    expect(findings).toMatchObject({
      voidPreauth: answer,
      creditCheck: answer,
      utf8: answer,
      militaryState: answer,
      territoryState: answer,
      militaryShipping: answer,
      cancelWithoutCard: answer,
    })
    expect((await control("/schedules")).schedules).toMatchObject([{ state: "cancelled" }])
  })

  it.each([
    [{}, "Yes", "Accepted"],
    [{ duplicateLockoutMinutes: 0 }, "Not known", "Accepted"],
    [{ periodicLockout: "submit", periodicNoEnd: "refused" }, "No: .* worked", "No: .* sends 99"],
    [{ periodicLockout: "submit-and-modify" }, "No: .* Turn the lockout off", "Accepted"],
    [{ periodicNoEnd: "once" }, "Yes", "Accepted.* doctor-.* limit_periodic_bills"],
  ])("tells what a periodic bill meets with %j", async (behaviour, lockout, noEnd) => {
    await control("/behaviour", behaviour)
    expect((await doctor()).findings).toMatchObject({
      lockoutSparesBill: starting(lockout),
      noEnd: starting(noEnd),
    })
    expect((await control("/schedules")).schedules).toMatchObject([{ state: "cancelled" }])
  })

  it.each([
    ["plain", "already_captured", "amount_too_large", "already_voided", "already_settled"],
    ["vague", "no_authorization", "invalid_amount", "nothing_to_void", "nothing_to_void"],
  ])("quotes %s refusals, the last on a second run", async (refusalWording, ...reasons) => {
    await control("/behaviour", { refusalWording })
    const [, order] = /--settled-order (\S+)/.exec((await doctor()).findings.settledVoid)
    await control("/settle", {})
    const [captured, large, voided, settled] = reasons.map((reason) =>
      starting(`Refused: "SGS-\\d+: .+", read as ${reason}`),
    )
    expect((await doctor("--settled-order", order)).findings).toMatchObject({
      secondPostauth: captured,
      largePostauth: large,
      largeCredit: large,
      secondVoid: voided,
      settledVoid: settled,
    })
  })

  it("books nothing in test mode, and draws no conclusion from its approvals", async () => {
    const { healthy, named, findings } = await doctor("--test-mode")
    const { requests } = await control("/requests")
    const live = requests.filter(({ orderoptions }) => (orderoptions.result ?? "LIVE") === "LIVE")

    expect(healthy).toBe(true)
    expect(named("skipped")).toEqual(["Check sale", "Check void"])
    expect(live.map(({ orderoptions }) => orderoptions.ordertype)).toEqual([
      "CALCTAX",
      "CALCSHIPPING",
    ])
    expect(Object.values(findings).filter((answer) => !answer.startsWith("Not tried"))).toEqual([])
  })
})

describe("with a shipping file", () => {
  // Every seventh reading covers each answer to each point.
  it.each(READINGS.filter((_, at) => at % 7 === 0))("finds %j", async ({ unit, ...reading }) => {
    await control("/rules", { shippingFile: TELLING_FILE })
    await control("/behaviour", { ...reading, weightUnit: unit })
    const flags = ["--test-mode", "--shipping-file", file("telling.txt", TELLING_FILE)]
    const { findings } = await doctor(...flags)
    for (const [point, answer] of Object.entries({ unit, ...reading })) {
      expect(findings[point]).toContain(ANSWERS[point][answer])
    }
  })

  it("claims no more than the file can show", async () => {
    const shippingFile = "zone type::5::1-50,51+\nabroad::CA,MX::9,0"
    await control("/rules", { shippingFile })
    const { findings } = await doctor("--shipping-file", file("by-total.txt", shippingFile))
    const open = starting("Your shipping file has no zone")
    expect(findings).toMatchObject({ fractions: ANSWERS.fractions.up, unit: open, method4: open })
  })

  it("notices that the gateway has another file", async () => {
    const other = file("other.txt", "zone type::1::1+\nflat::US::1::3.33")
    const { healthy, named } = await doctor("--shipping-file", other)
    expect([healthy, named("failed")]).toEqual([false, ["Shipping file"]])
  })
})

describe("against an account with trouble", () => {
  it("tells a missing service from a failure", async () => {
    await control("/behaviour", { creditsEnabled: false })
    await control("/rules", { shippingFile: null, fulltax: null })
    const { healthy, named, findings } = await doctor()
    expect(healthy).toBe(true)
    expect(named("not set up")).toEqual(["Credit", "Credit to a card", "Calctax", "Calcshipping"])
    expect(findings.creditCheck).toMatch(/^Unclear/)
  })

  it("names an order whose reply was lost, does not send it again, and goes on", async () => {
    await control("/faults", { kind: "drop-after", ordertype: "POSTAUTH" })
    const { healthy, named, text } = await doctor()
    const [, oid] = /Order (doctor-\S+)\./.exec(text)
    const sent = (await control("/transactions")).transactions.filter((row) => row.oid === oid)

    expect([healthy, named("failed"), named("skipped")]).toEqual([false, ["Postauth"], ["Credit"]])
    expect(sent.map(({ ordertype }) => ordertype)).toEqual(["PREAUTH", "POSTAUTH"])
    expect(named("ok")).toContain("Calctax")
  })

  it("tries another amount after the duplicate lockout", async () => {
    await control("/faults", { kind: "error", ordertype: "PREAUTH", text: "SGS-005005: Duplicate" })
    expect((await doctor()).named("ok")).toContain("Preauth")
  })

  it.each(["alert", "empty-reply"])("stops at a certificate refused by %s", async (how) => {
    const stranger = await startSimulator()
    await control("/behaviour", { refusedCertificate: how })
    const { healthy, named, text } = await doctor("--pem", stranger.pemFile).finally(stranger.close)
    expect([healthy, named("failed"), named("ok")]).toEqual([false, ["Card validation"], []])
    expect(text).toContain("Nothing more was tried")
  })

  it("stops at a wrong store number", async () => {
    expect((await doctor("--store-number", "999999")).text).toMatch(/wrong_store[^]*Nothing more/)
  })
})

// These only read flags. Nothing connects.
describe("the flags", () => {
  const read = (...flags) => readFlags([...account().slice(2), ...flags], {})

  it("default to staging", () => {
    expect(read().connection).toMatchObject({ url: ENDPOINTS.staging, mode: "live" })
  })

  it.each(["production", " Production", ENDPOINTS.production, "https://SECURE.linkpt.net./"])(
    "refuse %p without test mode",
    (url) => {
      expect(() => read("--url", url)).toThrow("Add --test-mode")
      expect(read("--url", url, "--test-mode").connection.mode).toBe("good")
    },
  )

  it.each([
    [["--url", "http://127.0.0.1"], "an https address"],
    [["--pem", "missing.pem"], "--pem does not name a file that can be read (ENOENT)"],
    [["--pem", "-----BEGIN RSA PRIVATE KEY-----"], "The value of --pem is missing or out of place"],
    [["--passphrase", "sesame"], "There is no option --passphrase."],
    [["sesame"], /^Each value needs its option before it.$/],
    [["--timeout", "soon"], "a number of seconds"],
    [["--settled-order", "order-of-a-shopper"], 'starting with "doctor-"'],
    [["--shipping-file", "LICENSE"], "line 1:"],
    [["--store-number", " "], "Both --store-number and --pem"],
  ])("name the mistake in %j", (flags, message) => {
    expect(() => read(...flags)).toThrow(message)
  })
})

describe("the command", () => {
  const command = (flags, env = {}) =>
    new Promise<{ code; output }>((resolve) => {
      const args = ["--require", "@swc-node/register", "src/doctor/cli.ts", ...flags]
      execFile(process.execPath, args, { env: { ...process.env, ...env } }, (error, out, err) =>
        resolve({ code: error?.code ?? 0, output: out + err }),
      )
    })

  it("opens a locked key, and prints no secret even when the gateway echoes one", async () => {
    const pem = fs.readFileSync(simulator.pemFile, "utf8")
    const passphrase = "open sesame"
    const locking = { type: "pkcs8", format: "pem", cipher: "aes-256-cbc", passphrase } as const
    const locked = `${createPrivateKey(pem).export(locking)}${new X509Certificate(pem)}`
    const text = `SGS-002300: Store ${simulator.storeNumber} cannot take ${CARD.number}`
    await control("/faults", { kind: "error", ordertype: "PREAUTH", text })

    const flags = [...account(), "--pem", file("locked.pem", locked)]
    const { code, output } = await command(flags, { FIRST_DATA_PASSPHRASE: passphrase })
    expect(code).toBe(1)
    expect(output).toContain("Store ****90 cannot take [removed]")
    const secrets = [simulator.storeNumber, passphrase, CARD.number, CHECK.account, folder]
    for (const secret of [...secrets, ...pem.trim().split("\n")]) {
      expect(output).not.toContain(secret)
    }
  })

  it("exits with 0 when all is well, and with 2 when it cannot start", async () => {
    expect((await command(account())).code).toBe(0)
    const { code, output } = await command([...account(), "--pem", simulator.caFile])
    expect([code, output]).toEqual([2, expect.stringMatching(/^first-data-doctor: .*key/)])
  })
})
