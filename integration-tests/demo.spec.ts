import { spawn } from "node:child_process"
import { once } from "node:events"
import fs from "node:fs"
import net from "node:net"
import path from "node:path"
import { parse } from "csv-parse/sync"
import { PAST_ORDERS } from "../demo/history/orders"
import { Client, ok } from "../demo/http/client"
import { listen } from "../demo/system/ports"
import { startPostgres } from "../demo/database/postgres"
import { ROOT } from "../demo/system/root"
import { query, withDatabase } from "../demo/database/sql"
import { StoreApi } from "../demo/http/store-api"
import { eventually } from "./support"

const START_MS = 600_000
const folder = path.join(process.env.TEST_FOLDER!, "demo")
const PAST_PAID = PAST_ORDERS.filter(({ paidWith }) => paidWith).length
const running = new Set()

/** `npm start` in a process group of its own, as a terminal runs it. */
function npmStart(env = {}) {
  const dir = env.FIRST_DATA_DEMO_DIR ?? folder
  const child = spawn("npm", ["start", "--silent"], {
    cwd: ROOT,
    detached: true,
    env: { ...process.env, DATABASE_URL: "", PORT: "0", FIRST_DATA_DEMO_DIR: dir, ...env },
  })
  const run = {
    output: "",
    // Closed once every process that shares the output has ended.
    closed: once(child, "close").then(([code]) => (running.delete(run), code)),
    signal(name, { toGroup = true } = {}) {
      process.kill(toGroup ? -child.pid : child.pid, name)
      return run.closed
    },
    async ready() {
      const printed = () => run.output.includes("Ctrl-C stops it") || !running.has(run)
      await eventually(printed, START_MS)
      expect(run.output).toContain("The demo store is running")
      return JSON.parse(fs.readFileSync(path.join(dir, "demo.json"), "utf8"))
    },
  }
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (text) => (run.output += text))
  }
  running.add(run)
  return run
}

const connect = (demo) => new StoreApi().connect({ ...demo, url: demo.backendUrl })

async function moneyCalls(demo) {
  const { transactions } = await ok(new Client(demo.simulator.controlUrl).get("/transactions"))
  return transactions
    .filter(({ ordertype }) => !ordertype.startsWith("CALC"))
    .map(({ ordertype, approved }) => [ordertype, approved])
}

async function openPorts({ backendUrl, databaseUrl, simulator }) {
  const open = []
  for (const url of [backendUrl, databaseUrl, simulator.url, simulator.controlUrl]) {
    const socket = net.connect(Number(new URL(url).port), "127.0.0.1")
    await once(socket, "connect").then(
      () => open.push(url),
      () => {},
    )
    socket.destroy()
  }
  return open
}

afterAll(() => Promise.all([...running].map((run) => run.signal("SIGINT"))))

// Each test goes on from the one before.
describe("npm start", () => {
  let run, demo, payment

  test(
    "places, captures and refunds an order the first time, and says where the store is",
    async () => {
      run = npmStart()
      demo = await run.ready()

      expect(run.output).toMatch(/Migrating the database[^]*Seeding the store/)
      expect(run.output.match(/\$[\d.]+ +approved/g)).toHaveLength(3)
      expect((await moneyCalls(demo)).slice(-3)).toEqual([
        ["PREAUTH", true],
        ["POSTAUTH", true],
        ["CREDIT", true],
      ])
      for (const text of [`${demo.backendUrl}/shop`, demo.admin.email, demo.admin.password]) {
        expect(run.output).toContain(text)
      }
      expect(Object.keys(demo.simulator).sort()).toEqual([
        "caFile",
        "clover",
        "controlUrl",
        "pemFile",
        "storeNumber",
        "url",
      ])
      expect((await new Client(demo.backendUrl).get("/app/login")).text).toContain('id="medusa"')
      expect(fs.readFileSync(path.join(folder, "medusa.log"), "utf8")).toContain("/complete")
    },
    START_MS,
  )

  test("shows its set-up as done", async () => {
    const { steps } = await ok((await connect(demo)).admin.get("/admin/first-data/checklist"))
    expect(steps.map(({ gap }) => gap)).toEqual(Array(8).fill(null))
  })

  test("has a past in which the gateway, the ledger and Medusa agree", async () => {
    const { admin } = await connect(demo)
    const get = (path) => ok(admin.get(`/admin/first-data${path}`))
    const { entries } = await get("/attention")
    expect(entries.map(({ kind }) => kind).sort()).toEqual([
      ...Array(5).fill("authorization_expiring"),
      "flagged",
      "unknown_outcome",
    ])
    expect((await get("/holds")).holds).toMatchObject([
      { days_left: 0, shipment: "waiting" },
      { days_left: 0, shipment: "shipped" },
      { days_left: 0, shipment: "partly" },
      { days_left: 0, shipment: "shipped" },
      { days_left: 2, flagged: true },
      { days_left: 6, shipment: "nothing_to_ship" },
    ])
    expect((await get("/installments?state=expected")).count).toBe(2)

    const { orders } = await ok(admin.get("/admin/orders?fields=summary"))
    const inMedusa = orders.reduce((sum, { summary }) => sum + summary.transaction_total, 0)
    const exported = parse((await admin.get("/admin/first-data/transactions/export")).text, {
      bom: true,
      columns: true,
    })
    const inLedger = exported.reduce((sum, row) => sum + Number(row.signed_amount), 0)
    expect(Math.abs(inLedger - inMedusa)).toBeLessThan(0.05)

    const simulator = new Client(demo.simulator.controlUrl)
    const content = Buffer.from((await simulator.get("/report")).text).toString("base64")
    const { report } = await ok(admin.post("/admin/first-data/reports", { content }))
    expect(report).toMatchObject({ others: 0, problems: [], questions: [] })
    expect(report.changes).toHaveLength(3)
    expect(await get("/reports")).toMatchObject({
      count: 1,
      reconciled_through: expect.any(String),
    })

    const { now } = await ok(simulator.get("/clock"))
    expect(Math.abs(Date.parse(now) - Date.now())).toBeLessThan(3_600_000)
  })

  test("refuses a second start beside the first, which keeps serving", async () => {
    const second = npmStart()
    expect(await second.closed).toBe(1)
    expect(second.output).toContain(`already running at ${demo.backendUrl}`)
    expect(await run.ready()).toEqual(demo)
    ;({ payment } = await (await connect(demo)).placeOrder())
  })

  test("stops everything on Ctrl-C", async () => {
    expect(await openPorts(demo)).toHaveLength(4)
    expect(await run.signal("SIGINT")).toBe(0)
    expect(await openPorts(demo)).toEqual([])
    expect(fs.existsSync(path.join(folder, "demo.json"))).toBe(false)
  })

  test("keeps the store's and the simulator's orders, and steps around a busy port", async () => {
    const squatter = net.createServer().unref()
    const port = await listen(squatter)
    run = npmStart({ PORT: String(port) })
    demo = await run.ready()
    squatter.close()

    expect(run.output).toContain(`Port ${port} is in use`)
    expect(run.output).not.toMatch(/Migrating|Seeding|sample/)
    await ok((await connect(demo)).capture(payment))
    expect((await moneyCalls(demo)).slice(-3)).toEqual([
      ["CREDIT", true],
      ["PREAUTH", true],
      ["POSTAUTH", true],
    ])
  })

  test("leaves nothing running when it is killed", async () => {
    await run.signal("SIGKILL")
    await eventually(async () => (await openPorts(demo)).length === 0)
  })

  test("uses the database in DATABASE_URL, and stops when npm alone is signalled", async () => {
    const logFile = path.join(folder, "postgres.log")
    const postgres = await startPostgres({ folder: path.join(folder, "postgres") }, logFile)
    try {
      const DATABASE_URL = withDatabase(postgres.url, "demo")
      const FIRST_DATA_DEMO_DIR = `${folder}-external`
      run = npmStart({ DATABASE_URL, FIRST_DATA_DEMO_DIR })
      demo = await run.ready()

      expect(demo.databaseUrl).toBe(DATABASE_URL)
      expect(fs.existsSync(path.join(FIRST_DATA_DEMO_DIR, "postgres"))).toBe(false)
      expect((await ok((await connect(demo)).admin.get("/admin/orders"))).count).toBe(PAST_PAID + 2)
      expect(await run.signal("SIGTERM", { toGroup: false })).toBe(0)
    } finally {
      await postgres.stop()
    }
  })

  test("leaves alone a database that holds someone else's tables", async () => {
    const server = process.env.TEST_POSTGRES_URL
    const DATABASE_URL = withDatabase(server, "real_store")
    await query(server, "create database real_store")
    await query(DATABASE_URL, "create table orders as select 1 as id")

    run = npmStart({ DATABASE_URL })
    expect(await run.closed).toBe(1)
    expect(run.output).toContain("tables that the demo did not make")
    expect(await query(DATABASE_URL, "select id from orders")).toEqual([{ id: 1 }])
  })

  test.each([
    [{ PORT: "ninety" }, 'PORT must be a number from 0 to 65535, not "ninety"'],
    [{ DATABASE_URL: "mysql://127.0.0.1/shop" }, "DATABASE_URL must look like postgres://"],
  ])("names the mistake in %j", async (env, message) => {
    run = npmStart(env)
    expect(await run.closed).toBe(1)
    expect(run.output).toContain(message)
  })
})
