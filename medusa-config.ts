// The store that the demo and the integration tests run. demo/store/medusa.ts sets its variables.
import { defineConfig, Modules } from "@medusajs/framework/utils"
import { withFirstData } from "./src/config"

const { BACKEND_URL = "http://127.0.0.1:9000", DATABASE_URL, REDIS_URL } = process.env
const STORE_CORS = process.env.STORE_CORS ?? BACKEND_URL

const redisModules = (redisUrl: string) => [
  { resolve: "@medusajs/medusa/event-bus-redis", options: { redisUrl } },
  { resolve: "@medusajs/medusa/workflow-engine-redis", options: { redis: { redisUrl } } },
  ...["locking", "caching"].map((name) => ({
    resolve: `@medusajs/medusa/${name}`,
    options: {
      providers: [
        {
          id: `${name}-redis`,
          resolve: `@medusajs/medusa/${name}-redis`,
          is_default: true,
          options: { redisUrl },
        },
      ],
    },
  })),
]

const postgresLocking = {
  resolve: "@medusajs/medusa/locking",
  options: {
    providers: [
      { id: "locking-postgres", resolve: "@medusajs/medusa/locking-postgres", is_default: true },
    ],
  },
}

const uploads = {
  key: Modules.FILE,
  resolve: "@medusajs/medusa/file",
  options: {
    providers: [
      {
        id: "local",
        resolve: "@medusajs/medusa/file-local",
        options: { backend_url: `${BACKEND_URL}/static` },
      },
    ],
  },
}

module.exports = defineConfig(
  withFirstData(
    {
      projectConfig: {
        databaseUrl: DATABASE_URL,
        redisUrl: REDIS_URL,
        http: { storeCors: STORE_CORS, adminCors: BACKEND_URL, authCors: STORE_CORS },
      },
      // demo/tasks/serve.ts serves a cached build, which Medusa's own loader cannot be pointed at.
      admin: { disable: true, storefrontUrl: `${BACKEND_URL}/shop/#` },
      plugins: [{ resolve: "@medusajs/cloud", options: { disabled: true } }],
      modules: [
        uploads,
        ...(REDIS_URL ? redisModules(REDIS_URL) : []),
        ...(process.env.POSTGRES_LOCKING ? [postgresLocking] : []),
      ],
    },
    {
      subscriptionPageUrl: `${BACKEND_URL}/shop/#/subscription`,
      ...JSON.parse(process.env.FIRST_DATA_OPTIONS ?? "{}"),
    },
  ),
)
