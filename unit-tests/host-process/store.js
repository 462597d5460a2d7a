// Plays a store's process: it loads our exports, calls the gateway and makes its own fetch().
// Prints which globals we changed, and what became of that fetch().
const tls = require("node:tls")

const { entries, gateway, payment, url, fetchesFirst } = JSON.parse(process.argv[2])

function globals() {
  const builtIns = { Object, Array, String, Number, Function, Promise, Error, Date, RegExp, Buffer }
  const owners = { globalThis, JSON, Math, env: process.env, tls, ...builtIns }
  for (const [name, { prototype }] of Object.entries(builtIns)) owners[`${name}#`] = prototype
  for (const name of ["http", "https", "net", "dns", "crypto"]) owners[name] = require(name)

  const found = new Map()
  for (const [name, owner] of Object.entries(owners)) {
    for (const key of Reflect.ownKeys(owner)) {
      // Reading some of Node's globals loads its fetch(), which then counts as used.
      const isRead = owner !== globalThis || fetchesFirst
      const { value, get } = isRead ? Object.getOwnPropertyDescriptor(owner, key) : { value: key }
      found.set(`${name}.${String(key)}`, get ?? value)
    }
  }
  for (const event of process.eventNames()) {
    found.set(`process.on(${String(event)})`, process.listenerCount(event))
  }
  for (const [key, value] of Object.entries(globalThis.__zod_globalConfig)) {
    found.set(`zod.${key}`, value)
  }
  return found
}

async function post() {
  const headers = { "content-length": "5" }
  return (await fetch(url, { method: "POST", headers, body: "hello" })).text()
}

async function main() {
  // What a store has before it loads us.
  const { z } = require("zod")
  z.config(z.locales.fr())
  z.object({})
  if (entries.length > 1) {
    // Medusa's telemetry would write to the home folder, and start a process at exit.
    require.cache[require.resolve("@medusajs/telemetry")] = { exports: {}, loaded: true }
    require("@medusajs/framework/http")
    require("@medusajs/medusa/core-flows")
  }
  if (fetchesFirst) await post()

  const before = globals()
  const [{ GatewayClient }] = entries.map((entry) => require(entry))
  const { outcome } = await new GatewayClient(gateway).sale(payment)
  const after = globals()
  const names = new Set([...before.keys(), ...after.keys()])
  const changed = [...names].filter((name) => !Object.is(before.get(name), after.get(name)))
  console.log(JSON.stringify({ outcome, changed, fetched: await post() }))
  process.exit()
}

void main()
