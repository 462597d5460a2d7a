import { setTimeout as sleep } from "node:timers/promises"
import { MAX_IDLE_MS, MAX_SPARES } from "../../src/gateway/spare-connections"
import { payment } from "./fixtures"
import { startGateway } from "./test-gateway"

let gateway, client

beforeEach(async () => {
  gateway = await startGateway()
  client = gateway.client()
})
afterEach(() => {
  jest.useRealTimers()
  return gateway.stop()
})

function connectAhead() {
  const request = new AbortController()
  client.connectAhead(request.signal)
  return request
}

async function untilOpen(count) {
  while (gateway.open.size !== count) await sleep(5)
}

it("makes the next call on the connection, and the one after on a new one", async () => {
  connectAhead()
  await untilOpen(1)
  expect((await client.sale(payment)).outcome).toBe("approved")
  expect(gateway.connections).toBe(1)
  expect((await client.sale(payment)).outcome).toBe("approved")
  expect(gateway.connections).toBe(2)
})

it("waits for a handshake that has begun", async () => {
  connectAhead()
  expect((await client.sale(payment)).outcome).toBe("approved")
  expect(gateway.connections).toBe(1)
})

it.each([
  ["closes", (socket) => socket.end()],
  ["drops", (socket) => socket.destroy()],
  ["times out in words", (socket) => socket.write("HTTP/1.1 408 Request Timeout\r\n\r\n")],
])("replaces a connection that the server %s, and sends once", async (_, leave) => {
  connectAhead()
  await untilOpen(1)
  gateway.open.forEach(leave)
  await sleep(50)
  expect((await client.sale(payment)).outcome).toBe("approved")
  expect([gateway.connections, gateway.requests.length]).toEqual([2, 1])
})

it("closes a connection that has aged", async () => {
  jest.useFakeTimers({ doNotFake: ["nextTick", "setImmediate"] })
  connectAhead()
  await untilOpen(1)
  jest.advanceTimersByTime(MAX_IDLE_MS)
  jest.useRealTimers()
  await untilOpen(0)
  expect((await client.sale(payment)).outcome).toBe("approved")
  expect([gateway.connections, gateway.requests.length]).toEqual([2, 1])
})

it("closes an unused connection, and leaves another request's", async () => {
  const [first, second] = [connectAhead(), connectAhead()]
  await untilOpen(2)
  first.abort()
  await untilOpen(1)
  expect((await client.sale(payment)).outcome).toBe("approved")
  second.abort()
  expect(gateway.connections).toBe(2)
})

it("opens none for a request that has ended, and only so many at once", async () => {
  client.connectAhead(AbortSignal.abort())
  const requests = Array.from({ length: MAX_SPARES + 5 }, connectAhead)
  await untilOpen(MAX_SPARES)
  requests.forEach((request) => request.abort())
  await untilOpen(0)
  expect([gateway.connections, gateway.requests.length]).toEqual([MAX_SPARES, 0])
})

it("is a plain failure when the gateway cannot be reached", async () => {
  await gateway.stop()
  connectAhead()
  expect(await client.sale(payment)).toMatchObject({ outcome: "failed" })
})

it("does not send again when the connection is lost after the request", async () => {
  gateway.answer = (response) => response.destroy()
  connectAhead()
  await untilOpen(1)
  expect(await client.sale(payment)).toMatchObject({ outcome: "unknown" })
  expect([gateway.connections, gateway.requests.length]).toEqual([1, 1])
})
