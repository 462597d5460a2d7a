// Loaded into a server before Medusa. It subscribes the mailer that the docs show, and writes down
// every schedule event, which the mailer's idempotency key would hide if one came twice.
const { subscribe, unsubscribe } = require("node:diagnostics_channel")
const fs = require("node:fs")
const path = require("node:path")
const { transformSync } = require("esbuild")

function mailerInDocs() {
  const docs = fs.readFileSync(path.join(__dirname, "../../docs/subscriptions.md"), "utf8")
  const [, source] = /```ts\n(\/\/ src\/subscribers\/[^]*?)```/.exec(docs)
  const loaded = { exports: {} }
  const { code } = transformSync(source, { loader: "ts", format: "cjs" })
  new Function("module", "require", code)(loaded, require)
  return loaded.exports
}

// The event bus exists by the first request.
subscribe("http.server.request.start", function listen() {
  unsubscribe("http.server.request.start", listen)
  const { container } = require("@medusajs/framework")
  const mailer = mailerInDocs()
  const handle = async (event) => {
    fs.appendFileSync(process.env.TEST_EVENTS, `${JSON.stringify(event.data)}\n`)
    await mailer.default({ event, container })
  }
  for (const name of new Set([...mailer.config.event, "first-data.schedule.past_due"])) {
    container.resolve("event_bus").subscribe(name, handle, { subscriberId: `test-${name}` })
  }
})
