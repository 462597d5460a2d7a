import fs from "node:fs"
import https from "node:https"
import { startSimulator } from "../../src/simulator"

export const CARD = { cardnumber: "4111111111111111", cardexpmonth: "03", cardexpyear: "99" }
export const ADDRESS = { addrnum: "123", zip: "87123" }

export function xmlOf(value) {
  if (typeof value !== "object") return String(value)
  return Object.entries(value)
    .filter(([, content]) => content !== undefined)
    .flatMap(([name, content]) =>
      [content].flat().map((each) => `<${name}>${xmlOf(each)}</${name}>`),
    )
    .join("")
}

export function tagsOf(reply: string) {
  return Object.fromEntries([...reply.matchAll(/<r_(\w+)>([^<]*)</g)].map(([, k, v]) => [k, v]))
}

/** Speaks raw XML to a simulator, and JSON to its control port. */
export function connect(simulator) {
  const pem = fs.readFileSync(simulator.pemFile)
  const tls = {
    key: pem,
    cert: pem,
    ca: fs.readFileSync(simulator.caFile),
    ciphers: "DEFAULT:@SECLEVEL=1",
  }

  const post = (body, options = {}) =>
    new Promise<{ status?: number; text: string }>((resolve, reject) => {
      const settings = { method: "POST", agent: false, ...tls, ...options }
      const request = https.request(simulator.url, settings, (response) => {
        const done = (chunks) => resolve({ status: response.statusCode, text: chunks.join("") })
        response.toArray().then(done, reject)
      })
      request.on("error", reject).end(body)
    })

  const order = (ordertype, { oid, amount, result, ...entities } = {}) =>
    xmlOf({
      order: {
        merchantinfo: { configfile: simulator.storeNumber },
        orderoptions: { ordertype, result },
        ...entities,
        transactiondetails: { oid, ...entities.transactiondetails },
        payment: { chargetotal: amount, ...entities.payment },
      },
    })
  const send = async (ordertype, parts?) => tagsOf((await post(order(ordertype, parts))).text)

  const control = async (method, path, body?) => {
    const response = await fetch(simulator.controlUrl + path, {
      method,
      body: typeof body === "object" ? JSON.stringify(body) : body,
    })
    return { status: response.status, body: await response.json() }
  }
  const succeed = async (method, path, body?) => {
    const reply = await control(method, path, body)
    if (reply.status !== 200) throw new Error(`${path}: ${reply.body.error}`)
    return reply.body
  }

  return {
    simulator,
    tls,
    post,
    order,
    send,
    control,
    pay: (ordertype, oid, amount, parts = {}) =>
      send(ordertype, { oid, amount, creditcard: CARD, billing: ADDRESS, ...parts }),
    get: (path) => succeed("GET", path),
    set: (path, body?) => succeed("POST", path, body),
    books: async (oid) => (await succeed("GET", `/orders?oid=${oid}`)).orders[0],
  }
}

/** One simulator for a test file, reset before each test. */
export function useSimulator() {
  const gateway = {} as ReturnType<typeof connect>
  beforeAll(async () => {
    const simulator = await startSimulator({ behaviour: { duplicateLockoutMinutes: 0 } })
    Object.assign(gateway, connect(simulator))
  })
  beforeEach(() => gateway.set("/reset"))
  afterAll(() => gateway.simulator.close())
  return gateway
}

export async function until(condition) {
  while (!(await condition())) await new Promise((resolve) => setTimeout(resolve, 10))
}
