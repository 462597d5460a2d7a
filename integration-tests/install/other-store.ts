import { randomBytes } from "node:crypto"
import fs from "node:fs"
import path from "node:path"
import { query, withDatabase } from "../../demo/database/sql"
import { freePort, LOOPBACK } from "../../demo/system/ports"
import { ROOT } from "../../demo/system/root"
import type { Manager } from "./managers"
import { run, start, type Command } from "./shell"

const PACKAGES = [
  "@medusajs/admin-sdk",
  "@medusajs/cli",
  "@medusajs/framework",
  "@medusajs/medusa",
  "@swc/core",
  "@types/node",
  "@types/react",
  "react",
  "react-dom",
  "typescript",
]

/** What the store's medusa-config holds before the plugin comes. Stripe is listed, never called. */
export const OWN_CONFIG = `
  projectConfig: {
    databaseUrl: process.env.DATABASE_URL,
    http: { storeCors: "", adminCors: "", authCors: "" },
  },
  plugins: [{ resolve: "@medusajs/cloud", options: { disabled: true } }],
  modules: [
    {
      resolve: "@medusajs/medusa/fulfillment",
      options: { providers: [{ resolve: "@medusajs/medusa/fulfillment-manual", id: "manual" }] },
    },
    {
      resolve: "@medusajs/medusa/payment",
      options: {
        providers: [
          { resolve: "@medusajs/medusa/payment-stripe", id: "stripe", options: { apiKey: "none" } },
        ],
      },
    },
  ],`

/** A medusa-config without withFirstData(), valid as TypeScript and as JavaScript. */
export const plainConfig = (config: string): string => `
const { defineConfig, loadEnv } = require("@medusajs/framework/utils")
loadEnv(process.env.NODE_ENV || "development", process.cwd())
module.exports = defineConfig({${config}})`

const TSCONFIG = {
  compilerOptions: {
    strict: true,
    target: "ES2022",
    module: "Node16",
    moduleResolution: "Node16",
    skipLibCheck: true,
    jsx: "react-jsx",
    rootDir: ".",
    outDir: ".medusa/server",
  },
  "ts-node": { swc: true },
  include: ["medusa-config.ts", "src"],
}

export function writeFiles(folder: string, files: Record<string, string>): void {
  for (const [name, text] of Object.entries(files)) {
    const file = path.join(folder, name)
    fs.mkdirSync(path.dirname(file), { recursive: true })
    fs.writeFileSync(file, text)
  }
}

const ours = (name: string): string => fs.readFileSync(path.join(ROOT, name), "utf8")

/** At the versions that this repository is tested with. */
function manifest(name: string, packages: string[], more = {}): string {
  const locked = JSON.parse(ours("package-lock.json")).packages
  const versions = packages.map((each) => [each, locked[`node_modules/${each}`].version])
  const dependencies = { ...Object.fromEntries(versions), ...more }
  return JSON.stringify({ name, private: true, dependencies })
}

/** Someone else's Medusa project and its storefront, which know nothing of this checkout. */
export class OtherStore {
  readonly folder: string
  readonly storefront: string
  private readonly built: string
  private databaseUrl = ""

  constructor(
    private readonly root: string,
    private readonly manager: Manager,
  ) {
    this.folder = path.join(root, manager.store)
    this.storefront = path.join(root, manager.storefront)
    this.built = path.join(this.folder, ".medusa", "server")
  }

  async create(postgresUrl: string): Promise<void> {
    const { name, files, packages } = this.manager
    await query(postgresUrl, `create database ${name}`)
    this.databaseUrl = withDatabase(postgresUrl, name)
    const secret = randomBytes(32).toString("hex")
    writeFiles(this.root, files)
    writeFiles(this.storefront, { "package.json": manifest("storefront", ["react"]) })
    this.write({
      "package.json": manifest("store", [...PACKAGES, ...packages], { "ts-node": "10.9.2" }),
      "tsconfig.json": JSON.stringify(TSCONFIG),
      "medusa-config.ts": plainConfig(OWN_CONFIG),
      ".env": `DATABASE_URL=${this.databaseUrl}\nJWT_SECRET=${secret}\nCOOKIE_SECRET=${secret}`,
      // Pins Medusa's own dependencies. npm drops whatever the store does not need.
      ...(name === "npm" && { "package-lock.json": ours("package-lock.json") }),
    })
    await this.run(`${name} install`)
  }

  write(files: Record<string, string>): void {
    writeFiles(this.folder, files)
  }

  async tablesContaining(text: string): Promise<string[]> {
    const tables = await query(
      this.databaseUrl,
      `select tablename from pg_tables where schemaname = 'public' and strpos(
         query_to_xml(format('table %I.%I', schemaname, tablename), false, false, '')::text, $1) > 0`,
      [text],
    )
    return tables.map(({ tablename }) => tablename)
  }

  run(line: string): Promise<string> {
    return run(line, this.folder)
  }

  /** Starts the production build. */
  async serve(): Promise<Command & { url: string }> {
    const port = await freePort()
    fs.copyFileSync(path.join(this.folder, ".env"), path.join(this.built, ".env"))
    const line = `npx medusa start --host ${LOOPBACK} --port ${port}`
    const server = start(line, this.built, { NODE_ENV: "production" })
    await server.prints(/Server is ready/)
    return Object.assign(server, { url: `http://${LOOPBACK}:${port}` })
  }
}
