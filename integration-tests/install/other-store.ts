import { randomBytes } from "node:crypto"
import fs from "node:fs"
import path from "node:path"
import { freePort, LOOPBACK } from "../../demo/system/ports"
import { ROOT } from "../../demo/system/root"
import { run, start, type Command } from "./shell"

const PACKAGES = [
  "@medusajs/admin-sdk",
  "@medusajs/cli",
  "@medusajs/framework",
  "@medusajs/medusa",
  "@swc/core",
  "@types/node",
  "@types/react",
  // Our lockfile hoists a package of Medusa's that then looks for this one at the top.
  "ajv",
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

/** Someone else's Medusa project, which knows nothing of this checkout. */
export class OtherStore {
  readonly built: string

  constructor(readonly folder: string) {
    this.built = path.join(folder, ".medusa", "server")
  }

  async create(databaseUrl: string): Promise<void> {
    const ours = JSON.parse(fs.readFileSync(path.join(ROOT, "package.json"), "utf8"))
    const versions = PACKAGES.map((name) => [name, ours.devDependencies[name]])
    const dependencies = { ...Object.fromEntries(versions), "ts-node": "10.9.2" }
    const secret = randomBytes(32).toString("hex")
    this.write("package.json", JSON.stringify({ name: "other-store", private: true, dependencies }))
    this.write("tsconfig.json", JSON.stringify(TSCONFIG))
    this.write("medusa-config.ts", plainConfig(OWN_CONFIG))
    this.write(".env", `DATABASE_URL=${databaseUrl}\nJWT_SECRET=${secret}\nCOOKIE_SECRET=${secret}`)
    // Pins Medusa's own dependencies. npm drops whatever the store does not need.
    this.write("package-lock.json", fs.readFileSync(path.join(ROOT, "package-lock.json"), "utf8"))
    await this.run("npm install")
  }

  write(name: string, text: string): void {
    const file = path.join(this.folder, name)
    fs.mkdirSync(path.dirname(file), { recursive: true })
    fs.writeFileSync(file, text)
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
