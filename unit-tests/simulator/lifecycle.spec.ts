import { spawn } from "node:child_process"
import { once } from "node:events"
import fs from "node:fs"
import os from "node:os"
import path from "node:path"
import { startSimulator } from "../../src/simulator"
import { readFlags } from "../../src/simulator/flags"
import { CARD, connect } from "./harness"

let dir: string
let cleanUps: (() => unknown)[]
beforeEach(() => {
  dir = fs.mkdtempSync(path.join(os.tmpdir(), "simulator-test-"))
  cleanUps = []
})
afterEach(async () => {
  for (const cleanUp of cleanUps) await cleanUp()
  fs.rmSync(dir, { recursive: true, force: true })
})

async function start(options = {}) {
  const simulator = await startSimulator({ dir, ...options })
  cleanUps.push(simulator.close)
  return connect(simulator)
}

function command(...args: string[]) {
  const cli = ["--require", "@swc-node/register", "src/simulator/cli.ts"]
  const child = spawn(process.execPath, [...cli, ...args], { cwd: path.join(__dirname, "../..") })
  const exit = once(child, "exit")
  cleanUps.push(() => child.kill("SIGKILL") && exit)
  return { child, exit }
}

async function serve(...args: string[]) {
  const running = command("--dir", dir, "--port", "0", "--control-port", "0", ...args)
  return { ...running, printed: String(await once(running.child.stdout, "data")) }
}

describe("the state folder", () => {
  it("keeps certificates, orders, batches, subscriptions and the lockout through a kill", async () => {
    const { child, exit, printed } = await serve("--json")
    const before = connect(JSON.parse(printed))
    await before.set("/clock", { now: "2030-05-01" })
    await before.pay("SALE", "a", "10.00")
    await before.set("/settle")
    await before.send("CREDIT", { oid: "a", amount: "1.00" })
    const periodic = {
      action: "SUBMIT",
      installments: 2,
      periodicity: "d1",
      startdate: "immediate",
    }
    await before.pay("SALE", "b", "5.00", { periodic })
    const paths = ["/orders", "/schedules", "/transactions"]
    const state = await Promise.all(paths.map(before.get))
    await expect(start()).rejects.toThrow(/Another simulator is using/)
    child.kill("SIGKILL")
    await exit
    fs.appendFileSync(path.join(dir, "journal.jsonl"), '[{"order":{"oid":"cut sho')

    const after = await start()
    expect(after.tls).toEqual(before.tls)
    expect(await Promise.all(paths.map(after.get))).toEqual(state)
    expect((await after.get("/clock")).today).toBe("2030-05-01")
    expect((await after.pay("SALE", "c", "10.00")).approved).toBe("DUPLICATE")
    await after.simulator.close()
    expect((await (await start()).get("/transactions")).transactions).toHaveLength(4)
  })

  it("holds no card, account or licence number", async () => {
    const gateway = await start()
    const telecheck = { routing: "123456789", account: "2139842610", dl: "D120381698" }
    const check = await gateway.send("SALE", {
      amount: "1.00",
      telecheck: { ...telecheck, accounttype: "pc", bankname: "MyBank", bankstate: "CA" },
      billing: { name: "Joe Customer" },
      transactiondetails: { transactionorigin: "RETAIL" },
    })
    const periodic = {
      action: "SUBMIT",
      installments: 2,
      periodicity: "d1",
      startdate: "immediate",
    }
    const card = await gateway.pay("SALE", "a", "5.00", { periodic })
    expect([check.approved, card.approved]).toEqual(["SUBMITTED", "APPROVED"])

    const stored = fs.readdirSync(dir).map((file) => fs.readFileSync(path.join(dir, file), "utf8"))
    for (const secret of [CARD.cardnumber, ...Object.values(telecheck)]) {
      expect(stored.join()).not.toContain(secret)
    }
  })

  it("is removed on close when it is temporary", async () => {
    const { simulator } = await start({ dir: undefined })
    await simulator.close()
    expect(fs.existsSync(path.dirname(simulator.pemFile))).toBe(false)
  })

  it.each(["journal.jsonl", "store.pem"])("names a damaged %s", async (file) => {
    fs.writeFileSync(path.join(dir, file), "damaged\n")
    await expect(start()).rejects.toThrow(`${file} is damaged`)
  })

  it("is free again after a start that found its port in use", async () => {
    const { simulator } = await start({ dir: undefined })
    const controlPort = Number(new URL(simulator.controlUrl).port)
    await expect(start({ controlPort })).rejects.toThrow(`Port ${controlPort} is in use`)
    expect((await (await start()).pay("SALE", "a", "1.00")).approved).toBe("APPROVED")
  })
})

describe("the command", () => {
  it.each(["SIGINT", "SIGTERM"] as const)("prints its options and stops on %s", async (signal) => {
    const { child, exit, printed } = await serve("--store-number", "555")
    expect(printed).toMatch(/url: "https:\/\/127\.0\.0\.1:\d+\/LSGSXML".*storeNumber: "555"/s)
    child.kill(signal)
    expect(await exit).toEqual([0, null])
    expect(fs.readdirSync(dir)).not.toContain("simulator.pid")
  })

  it("fails with the cause and no stack", async () => {
    const { child, exit } = command("--dir", dir, "--fulltax", "XX 5")
    const printed = (await child.stderr.toArray()).join("")
    expect(printed).toContain('line 1: "XX" is not a US state code.')
    expect(printed).not.toMatch(/^\s+at /m)
    expect(await exit).toEqual([1, null])
  })

  it("turns flags into options", () => {
    const file = path.join(dir, "shipping.txt")
    fs.writeFileSync(file, Buffer.from("\uFEFFzone type", "utf16le"))
    const flags = ["--void-preauth", "false", "--latency-ms=5", "--weight-unit", "KG"]
    expect(readFlags(["--shipping-file", file, ...flags]).options).toEqual({
      ...{ dir: ".first-data-simulator", port: 1129, controlPort: 1130, shippingFile: "zone type" },
      behaviour: { voidPreauth: false, latencyMs: 5, weightUnit: "kg" },
    })
  })

  it.each([
    ["--port=70000", "--port 70000: expected 0 to 65535"],
    ["--accept-utf8=yes", "--accept-utf8 yes: expected true or false"],
    ["--latency-ms=1.5", "--latency-ms 1.5: "],
    ["--shipping-file=missing.txt", "there is no such file"],
    ["--colour", "Unknown option '--colour'"],
  ])("refuses %s", (flag, cause) => {
    expect(() => readFlags([flag])).toThrow(cause)
  })
})
