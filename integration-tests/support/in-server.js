// Loaded into a server before Medusa. At each request it reads what the test wants of it: a clock
// that is ahead, and completions that fail at their very end, as a store's own hook might.
const { subscribe } = require("node:diagnostics_channel")
const fs = require("node:fs")

let controls = {}
const read = () => (controls = JSON.parse(fs.readFileSync(process.env.TEST_CONTROLS, "utf8")))
read()
subscribe("http.server.request.start", read)

const realNow = Date.now
const now = () => realNow() + controls.aheadMs
globalThis.Date = new Proxy(Date, {
  construct: (target, args, type) => Reflect.construct(target, args.length ? args : [now()], type),
  get: (target, name) => (name === "now" ? now : target[name]),
})
Date.prototype.constructor = Date

require("@medusajs/medusa/core-flows").completeCartWorkflow.hooks.orderCreated(() => {
  if (controls.failCompletions) throw new Error("The store's own hook failed.")
})
