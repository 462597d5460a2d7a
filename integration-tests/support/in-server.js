// Loaded into a server before Medusa. At each request it reads what the test wants of it: a clock
// that is ahead, and completions that fail at their very end, as a store's own hook might.
// It also writes down the orders that are announced to the store's subscribers.
const { subscribe, unsubscribe } = require("node:diagnostics_channel")
const fs = require("node:fs")

// A test runs the scheduled check itself. The job would look at orders between its steps.
require("@medusajs/framework/jobs").JobLoader.prototype.load = async () => {}

let controls = {}
const read = () => (controls = JSON.parse(fs.readFileSync(process.env.TEST_CONTROLS, "utf8")))
read()
subscribe("http.server.request.start", read)

// A function, because a Proxy would slow each of the ORM's many `instanceof Date`.
const RealDate = Date
const now = () => RealDate.now() + controls.aheadMs
globalThis.Date = function Date(...args) {
  if (!new.target) return new RealDate(now()).toString()
  const made = args.length ? new RealDate(...args) : new RealDate(now())
  return new.target === Date ? made : Object.setPrototypeOf(made, new.target.prototype)
}
Object.assign(Date, {
  now,
  parse: RealDate.parse,
  UTC: RealDate.UTC,
  prototype: RealDate.prototype,
})
Date.prototype.constructor = Date

require("@medusajs/medusa/core-flows").completeCartWorkflow.hooks.orderCreated(() => {
  if (controls.failCompletions) throw new Error("The store's own hook failed.")
})

// The event bus exists by the first request.
subscribe("http.server.request.start", function listen() {
  unsubscribe("http.server.request.start", listen)
  const bus = require("@medusajs/framework").container.resolve("event_bus")
  const note = async ({ data }) => fs.appendFileSync(process.env.TEST_PLACED, `${data.id}\n`)
  bus.subscribe("order.placed", note, { subscriberId: "test-order-placed" })
})

if (process.env.TEST_OWN_CODE) require("./own-code-runner")
