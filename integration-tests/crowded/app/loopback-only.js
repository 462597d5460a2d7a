// Loaded before Medusa. Stripe's provider has no option for the host, so its client is given one.
const dns = require("node:dns")
const { createRequire } = require("node:module")

const LOOPBACK = "127.0.0.1"

// With no name resolved, no client reaches a real service even if it ignores its settings.
const { lookup } = dns
dns.lookup = (hostname, ...rest) => {
  if (hostname === LOOPBACK || hostname === "localhost") return lookup(hostname, ...rest)
  process.nextTick(rest.at(-1), new Error(`This store may not look up ${hostname}.`))
}

const requireAsProvider = createRequire(require.resolve("@medusajs/payment-stripe"))
const standIn = { host: LOOPBACK, port: process.env.TEST_STRIPE_PORT, protocol: "http" }
const Stripe = requireAsProvider("stripe")
require.cache[requireAsProvider.resolve("stripe")].exports = function (key, config) {
  return new Stripe(key, { ...config, ...standIn, telemetry: false })
}

const [Provider] = require("@medusajs/payment-stripe").default.services
if (new Provider({}, { apiKey: "stand-in" }).stripe_.getApiField("host") !== LOOPBACK) {
  throw new Error("Stripe's client is not pointed at the stand-in, so the store does not start.")
}
