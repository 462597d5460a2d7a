import { once } from "node:events"
import fs from "node:fs"
import http from "node:http"
import { CloverClient } from "../../src/clover"
import { startSimulator } from "../../src/simulator"

export const IP = "192.0.2.7"
export const VISA = "4242424242424242"
export const DECLINED = "4005571702222222"
export const unthrottled = async () => () => {}

/** A simulator for the file, reset before each test, and ways to talk to its Clover. */
export function useSimulator(options = {}) {
  const clover = {
    simulator: undefined,
    client: undefined,
    newClient(more = {}) {
      const { clover, caFile } = this.simulator
      return new CloverClient({ ...clover, ca: fs.readFileSync(caFile), ...more })
    },
    async control(path, body?) {
      const request = body && { method: "POST", body: JSON.stringify(body) }
      const response = await fetch(this.simulator.controlUrl + path, request)
      const reply = await response.json()
      if (!response.ok) throw new Error(reply.error)
      return reply
    },
    async raw(path, body?, headers = {}) {
      const { url, privateToken, publicToken } = this.simulator.clover
      const response = await fetch(url + path, {
        ...(body && { method: "POST", body: JSON.stringify(body) }),
        headers: {
          authorization: `Bearer ${privateToken}`,
          apikey: publicToken,
          "x-forwarded-for": IP,
          "idempotency-key": crypto.randomUUID(),
          ...headers,
        },
      })
      return { status: response.status, headers: response.headers, body: await response.json() }
    },
    async token(number = VISA, more = {}) {
      const card = { number, exp_month: "3", exp_year: "2098", cvv: "123", ...more }
      return (await this.raw("/v1/tokens", { card })).body.id
    },
  }
  beforeAll(async () => {
    clover.simulator = await startSimulator({ behaviour: { cloverRateLimits: false }, ...options })
    clover.client = clover.newClient({ throttle: unthrottled })
  })
  beforeEach(() => clover.control("/reset", {}))
  afterAll(() => clover.simulator.close())
  return clover
}

export const SECRET = "5ecre7aa-0000-4000-8000-000000000000"

/** A server that gives the replies it is told to, in order, and then repeats the last. */
export function useScriptedServer() {
  const script = {
    url: "",
    replies: [],
    requests: [],
    answering(replies, options = {}) {
      Object.assign(script, { replies: [...replies], requests: [] })
      return new CloverClient({
        privateToken: SECRET,
        url: script.url,
        throttle: unthrottled,
        ...options,
      })
    },
  }
  const server = http.createServer(async (request, response) => {
    const text = Buffer.concat(await request.toArray()).toString()
    const { method, url, headers, socket } = request
    script.requests.push({ method, url, headers, socket, body: text && JSON.parse(text) })
    const reply = script.replies.length > 1 ? script.replies.shift() : script.replies[0]
    if (typeof reply === "function") return reply(response)
    const [status, body, more] = reply
    response.writeHead(status, more).end(typeof body === "string" ? body : JSON.stringify(body))
  })
  beforeAll(async () => {
    await once(server.listen(0, "127.0.0.1"), "listening")
    script.url = `http://127.0.0.1:${server.address().port}`
  })
  afterAll(() => {
    server.closeAllConnections()
    server.close()
  })
  return script
}
