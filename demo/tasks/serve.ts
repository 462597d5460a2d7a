import http from "node:http"
import path from "node:path"
import { serve as serveAdmin } from "@medusajs/admin-bundler"
import loadMedusa from "@medusajs/medusa/loaders/index"
import express from "express"
import { ADMIN_PATH } from "../store/admin"
import { publishableKey } from "../database/prepare"
import type { MedusaOptions } from "../store/medusa"
import { listen, LOOPBACK } from "../system/ports"
import { ROOT } from "../system/root"

type Input = Pick<MedusaOptions, "port" | "adminBuild">

export default async function serve({ port, adminBuild }: Input): Promise<string> {
  const app = express()
  let ready = false
  // The port is taken first, because the config needs the store's address.
  const server = http.createServer((request, response) => {
    if (ready) app(request, response)
    else response.writeHead(503).end("The store is starting.")
  })
  const url = `http://${LOOPBACK}:${await listen(server, port)}`
  process.env.BACKEND_URL = url

  await loadMedusa({ directory: process.cwd(), expressApp: app })
  app.get("/health", (_request, response) => void response.send("OK"))
  serveShop(app)
  if (adminBuild) app.use(ADMIN_PATH, await serveAdmin({ outDir: adminBuild }))
  ready = true

  // Requests under way may be moving money, so they get to finish.
  process.once("SIGTERM", () => {
    server.close(() => process.exit())
    setInterval(() => server.closeIdleConnections(), 100)
  })
  return url
}

function serveShop(app: express.Express): void {
  app.get("/", (_request, response) => response.redirect("/shop/"))
  app.get("/shop/config.json", async (_request, response) => {
    response.json({ publishableKey: await publishableKey(process.env.DATABASE_URL!) })
  })
  app.use("/shop", express.static(path.join(ROOT, "demo", "shop")))
}
