// A store with neighbours: Stripe, a carrier, gift cards and a subscriber of its own.
const path = require("node:path")
const { defineConfig } = require("@medusajs/framework/utils")

const { BACKEND_URL = "http://127.0.0.1", DATABASE_URL, REDIS_URL: redisUrl } = process.env

const withProviders = (name, ...providers) => ({
  resolve: `@medusajs/medusa/${name}`,
  options: { providers },
})

const redisModules = [
  { resolve: "@medusajs/medusa/event-bus-redis", options: { redisUrl } },
  { resolve: "@medusajs/medusa/workflow-engine-redis", options: { redis: { redisUrl } } },
  withProviders("locking", {
    id: "locking-redis",
    resolve: "@medusajs/medusa/locking-redis",
    is_default: true,
    options: { redisUrl },
  }),
]

const stripe = {
  resolve: "@medusajs/medusa/payment",
  options: {
    webhook_delay: 1,
    providers: [
      {
        id: "stripe",
        resolve: "@medusajs/medusa/payment-stripe",
        options: {
          apiKey: "stand-in",
          webhookSecret: process.env.TEST_STRIPE_SECRET,
          capture: true,
        },
      },
    ],
  },
}

const config = {
  projectConfig: {
    databaseUrl: DATABASE_URL,
    redisUrl,
    http: { storeCors: BACKEND_URL, adminCors: BACKEND_URL, authCors: BACKEND_URL },
  },
  admin: { disable: true },
  plugins: [
    { resolve: "@medusajs/cloud", options: { disabled: true } },
    { resolve: "@medusajs/loyalty-plugin", options: {} },
  ],
  modules: [
    stripe,
    withProviders(
      "fulfillment",
      { id: "manual", resolve: "@medusajs/medusa/fulfillment-manual" },
      { id: "live", resolve: path.join(__dirname, "carrier.js") },
    ),
    ...(redisUrl ? redisModules : []),
  ],
}

function withPlugin() {
  const { withFirstData } = require("medusa-plugin-first-data/config")
  return withFirstData(config, JSON.parse(process.env.FIRST_DATA_OPTIONS ?? "{}"))
}

module.exports = defineConfig(process.env.TEST_WITHOUT_PLUGIN ? config : withPlugin())
