import path from "node:path"
import { run, setForAll } from "./shell"

/** A package manager, and a project as its users lay one out. Paths are from the project's root. */
export interface Manager {
  name: "npm" | "pnpm" | "yarn"
  /** The npm package that holds it. */
  release?: string
  store: string
  storefront: string
  files: Record<string, string>
  /** What Medusa's own admin needs a store to declare, beyond the usual. */
  packages: string[]
  node: string
}

const NPM: Manager = {
  name: "npm",
  store: "store",
  storefront: "storefront",
  files: {},
  // Our lockfile hoists a package of Medusa's that then looks for this one at the top.
  packages: ["ajv"],
  node: "node",
}

// pnpm stops at any build script that is not listed, whether to run or to skip.
const PNPM_WORKSPACE = `
packages: [apps/*]
updateNotifier: false
allowBuilds:
  "@medusajs/telemetry": false
  "@swc/core": false
  esbuild: false
  msgpackr-extract: false
  protobufjs: false
`

/** A workspace like Medusa's starter, with nothing hoisted to where the store could see it. */
const PNPM: Manager = {
  name: "pnpm",
  release: "pnpm@12.30.1",
  store: "apps/backend",
  storefront: "apps/storefront",
  files: { "package.json": '{ "private": true }', "pnpm-workspace.yaml": PNPM_WORKSPACE },
  packages: [
    "@medusajs/admin-shared",
    "@medusajs/dashboard",
    "@medusajs/draft-order",
    "@medusajs/ui",
    "@tanstack/react-query",
    "react-i18next",
    "react-router-dom",
  ],
  node: "node",
}

/** Medusa needs a node_modules folder. The storefront keeps Yarn's strict default, Plug'n'Play. */
const YARN: Manager = {
  name: "yarn",
  release: "@yarnpkg/cli-dist@4.18.1",
  store: "store",
  storefront: "storefront",
  files: {
    "store/.yarnrc.yml": "nodeLinker: node-modules",
    "store/yarn.lock": "",
    "storefront/yarn.lock": "",
  },
  packages: [],
  node: "yarn node",
}

export const MANAGERS = [NPM, PNPM, YARN]

/** Makes the manager a command for all that follows, on the registry that npm uses. */
export async function fetchManager({ name, release }: Manager, folder: string): Promise<void> {
  if (!release) return
  const prefix = path.join(folder, `${name}-release`)
  await run(`npm install --ignore-scripts --prefix '${prefix}' ${release}`, folder)
  const registry = (await run("npm config get registry", folder)).trim()
  setForAll(({ PATH }) => ({
    PATH: `${path.join(prefix, "node_modules", ".bin")}${path.delimiter}${PATH}`,
    YARN_NPM_REGISTRY_SERVER: registry,
  }))
}
