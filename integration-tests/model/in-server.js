// Loaded into the model's server before Medusa. A story waits for subscribers,
// so that all that happens belongs to one step and happens again in a replay.
const { subscribe, unsubscribe } = require("node:diagnostics_channel")
const fs = require("node:fs")
const http = require("node:http")
const { setImmediate: nextTurn } = require("node:timers/promises")

const running = new Set()

function watchSubscribers({ eventEmitter_: emitter }) {
  emitter.emit = (name, event) => {
    for (const subscriber of emitter.listeners(name)) {
      const run = Promise.resolve(subscriber(event)).finally(() => running.delete(run))
      running.add(run)
    }
  }
}

/** Once no subscriber is running: what Medusa itself shows as outstanding on each order. */
async function readOutstanding(container) {
  for (await nextTurn(); running.size > 0; await nextTurn()) await Promise.allSettled(running)
  const orders = await container.resolve("order").listOrders({}, { select: ["total", "summary"] })
  return Object.fromEntries(orders.map(({ id, summary }) => [id, +summary.pending_difference]))
}

// The container is complete by the first request.
subscribe("http.server.request.start", function open() {
  unsubscribe("http.server.request.start", open)
  const { container } = require("@medusajs/framework")
  watchSubscribers(container.resolve("event_bus"))
  const probe = http.createServer(async (_request, response) =>
    response.end(JSON.stringify(await readOutstanding(container))),
  )
  probe.unref().listen(0, "127.0.0.1", () => {
    fs.writeFileSync(process.env.TEST_PROBE, `http://127.0.0.1:${probe.address().port}`)
  })
})
