import fs from "node:fs"
import net from "node:net"
import os from "node:os"
import path from "node:path"
import { startSimulator } from "../../src/simulator"
import { useSimulator, VISA } from "../clover/harness"

const clover = useSimulator()
const charge = async (more?, headers?) => {
  const body = { amount: 1000, currency: "usd", source: await clover.token(), ...more }
  return clover.raw("/v1/charges", body, headers)
}

it.each(["x-forwarded-for", "idempotency-key", "authorization"])("needs %s", async (header) => {
  expect((await charge({}, { [header]: "" })).status).toBe(header === "authorization" ? 401 : 400)
})

it("replays a known key, whatever the request", async () => {
  const first = await charge({}, { "idempotency-key": "k" })
  expect((await charge({ amount: 5 }, { "idempotency-key": "k" })).body).toEqual(first.body)
  expect((await clover.control("/orders")).orders).toHaveLength(1)
})

it("refunds no part of a charge with tax, and all of an order when asked for a part", async () => {
  const { id, order } = (await charge({ tax_amount: 80 })).body
  expect(order).toBeUndefined()
  expect((await clover.raw("/v1/refunds", { charge: id, amount: 100 })).status).toBe(400)
  const read = (await clover.raw(`/v1/charges/${id}`)).body
  expect(read).toMatchObject({ captured: false, amount_captured: 1000 })
  await clover.raw(`/v1/orders/${read.order}/returns`, { items: [{ amount: 100 }] })
  expect((await clover.control("/orders")).orders).toMatchObject([{ net: 0 }])
  expect((await clover.raw(`/v1/refunds?charge=${id}`)).body.data).toEqual([])
})

it("lists newest first, and repeats the cursor's item", async () => {
  const [oldest, middle] = [await charge(), await charge(), await charge()].map(
    ({ body }) => body.id,
  )
  const { data } = (await clover.raw(`/v1/charges?starting_after=${middle}`)).body
  expect(data.map(({ id }) => id)).toEqual([middle, oldest])
})

it("answers a GET that stray bytes follow, as the vendor's client sends it", async () => {
  const { url, privateToken } = clover.simulator.clover
  const socket = net.connect(Number(new URL(url).port), "127.0.0.1")
  socket.write(
    `GET /v1/charges HTTP/1.1\r\nhost: a\r\nauthorization: Bearer ${privateToken}\r\n\r\n{}`,
  )
  expect((await socket.toArray()).join("")).toMatch(/^HTTP\/1.1 200/)
})

it("refuses a sixth call at once, and counts it", async () => {
  await clover.control("/behaviour", { cloverRateLimits: true, latencyMs: 1000 })
  const replies = await Promise.all(Array.from({ length: 6 }, () => clover.raw("/v1/charges")))
  const refused = replies.filter(({ status }) => status === 429)
  expect(refused.map(({ headers }) => headers.get("retry-after"))).toEqual(["1"])
  expect(await clover.control("/clover/limits")).toEqual({
    calls: 6,
    rateLimited: 1,
    mostAtOnce: 5,
  })
})

it("keeps charges through a restart, and no card number", async () => {
  const dir = fs.mkdtempSync(path.join(os.tmpdir(), "first-data-clover-"))
  const shared = clover.simulator
  try {
    clover.simulator = await startSimulator({ dir })
    const { id } = (await charge()).body
    await clover.simulator.close()
    clover.simulator = await startSimulator({ dir })
    expect((await clover.raw(`/v1/charges/${id}`)).body.amount).toBe(1000)
    expect(fs.readFileSync(path.join(dir, "journal.jsonl"), "utf8")).not.toContain(VISA)
  } finally {
    await clover.simulator.close()
    clover.simulator = shared
    fs.rmSync(dir, { recursive: true })
  }
})
