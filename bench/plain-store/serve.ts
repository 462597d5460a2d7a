import http from "node:http"
import loadMedusa from "@medusajs/medusa/loaders/index"
import express from "express"
import { listen, LOOPBACK } from "../../demo/system/ports"

/** With this folder as the project, Medusa loads none of the plugin. */
export default async function serve(): Promise<string> {
  const app = express()
  await loadMedusa({ directory: __dirname, expressApp: app })
  return `http://${LOOPBACK}:${await listen(http.createServer(app))}`
}
