// Stands for the store's mails, which wait in the event bus's one queue with everything else.
const fs = require("node:fs")

exports.__esModule = true
exports.default = async ({ event }) => {
  fs.appendFileSync(process.env.TEST_MAILS, `${event.name} ${event.data.id}\n`)
}
exports.config = { event: ["order.placed", "customer.created"] }
