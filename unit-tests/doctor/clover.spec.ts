import { execFile } from "node:child_process"
import { promisify } from "node:util"
import { CLOVER_QUESTIONS } from "../../src/doctor/clover-examination"
import { readCloverFlags } from "../../src/doctor/clover-flags"
import { reportOnClover } from "../../src/doctor/clover-report"
import { unthrottled, useSimulator } from "../clover/harness"

const clover = useSimulator()
const env = () => ({ CLOVER_PRIVATE_TOKEN: clover.simulator.clover.privateToken })
const account = () => {
  const { url, publicToken, merchantId } = clover.simulator.clover
  return ["--clover", "--url", url, "--public-token", publicToken, "--merchant-id", merchantId]
}

async function doctor(...flags) {
  const plan = readCloverFlags([...account(), ...flags], env())
  plan.connection.throttle = unthrottled
  const lines = []
  const healthy = await reportOnClover(plan, (line) => lines.push(line))
  const text = lines.join("\n")
  const answer = (question) => text.split(`${question}\n`)[1]?.split("\n")[0].trim()
  const findings = Object.entries(CLOVER_QUESTIONS).map(([key, each]) => [key, answer(each)])
  return { healthy, text, findings: Object.fromEntries(findings) }
}

it.each([
  [
    {},
    true,
    {
      void: /is voided: refunded is true/,
      chargeKey: /^Yes/,
      followUpKeys: /capture: another reply.*refund: another reply/,
      listDelay: /^At once/,
      listsDeclines: /^Yes/,
      partialAmount: /^What was authorized.* 600/,
      partialRefund: /^Approved/,
      refundOfRest: /^Refused/,
      secondCapture: /^Refused: charge_already_captured/,
      largeCapture: /^Refused: amount_too_large/,
      fields: /source\.cvc_check/,
      surcharge: /adds none/,
    },
  ],
  [{ cloverVoid: "reversed" }, true, { void: /is voided.*reversed_after_approval/ }],
  [{ cloverVoid: "missing" }, true, { void: /not readable \(unknown_order/ }],
  [{ cloverVoid: "refused" }, false, { void: /^Refused/ }],
  [{ cloverIdempotency: "all" }, true, { followUpKeys: /the same reply.*the same reply/ }],
  [{ cloverIdempotency: "none" }, true, { chargeKey: /^No/ }],
  [{ cloverListsDeclines: false }, true, { listsDeclines: /^No/ }],
  [{ cloverListDelayMs: 1500 }, true, { listDelay: /^Within/, listsDeclines: /^Yes/ }],
  [{ cloverPartialCapture: "lowers-amount" }, true, { partialAmount: /^What was captured/ }],
  [{ cloverPartialCapture: "keeps-hold" }, true, { refundOfRest: /^Approved/ }],
  [{ cloverPartialCapture: "no-partial-refund" }, true, { partialRefund: /^Refused/ }],
  [{ cloverBadCapture: "vague" }, true, { secondCapture: /^Refused: processing_error/ }],
  [{ cloverBadCapture: "approved" }, true, { secondCapture: /^Appr/, largeCapture: /^Appr/ }],
  [{ cloverFields: "2023" }, true, { partialAmount: /is absent/, fields: /ecomind/ }],
  [{ cloverFields: "2021" }, true, { fields: /paid/ }],
  [{ cloverSurcharge: "included" }, false, { surcharge: /^Yes/ }],
  [{ cloverSurcharge: "added" }, false, { surcharge: /^No/ }],
])("finds out %j", async (switches, isHealthy, expected) => {
  await clover.control("/behaviour", switches)
  const { healthy, text, findings } = await doctor()
  for (const [key, pattern] of Object.entries(expected)) expect(findings[key]).toMatch(pattern)
  expect(text).not.toContain("Not tried")
  expect(healthy).toBe(isHealthy)
})

it("settles a key's lifetime and a late capture in later runs", async () => {
  const later = (await doctor()).findings.keyLifetime.split(" ").slice(-2)
  expect((await doctor(...later)).findings.keyLifetime).toBe("After 0.0 days: Yes.")
  await clover.control("/clock", { advanceDays: 8 })
  const { findings } = await doctor(...later)
  expect(findings.keyLifetime).toMatch(/^After 8.0 days: No/)
  expect(findings.lateCapture).toMatch(/^Refused: charge_expired_for_capture/)
})

it.each([
  ["sandbox", true],
  ["production", false],
  ["https://SCL.clover.com./", false],
  ["https://proxy.example", false],
])("plans charges for %s: %s", (url, makesCharges) => {
  expect(readCloverFlags([...account(), "--url", url], env())).toMatchObject({ makesCharges })
})

it("moves no money without such a plan, or with a bad token", async () => {
  expect((await doctor("--test-mode")).healthy).toBe(true)
  expect((await doctor("--public-token", "mistyped")).text).toContain("refused the public one")
  expect((await clover.control("/transactions")).transactions).toEqual([])
})

it("runs as a command within the rate limits, and prints no secret that Clover echoes", async () => {
  const { url: _url, ...secrets } = clover.simulator.clover
  const message = `Echo ${Object.values(secrets).join(" ")} clv_1TSTabc`
  await clover.control("/behaviour", { cloverRateLimits: true })
  await clover.control("/faults", { kind: "error", ordertype: "VOID", text: "odd", message })
  const args = ["--require", "@swc-node/register", "src/doctor/cli.ts", ...account()]
  const options = { env: { ...process.env, ...env() } }
  const { code, stdout } = await promisify(execFile)(process.execPath, args, options).catch(
    (e) => e,
  )
  expect(code).toBe(1)
  expect(stdout).toContain("Echo")
  for (const secret of [...Object.values(secrets), "clv_"]) expect(stdout).not.toContain(secret)
  expect((await clover.control("/clover/limits")).rateLimited).toBe(0)
})
