import path from "node:path"
import { Modules, type defineConfig } from "@medusajs/framework/utils"
import { STORE_CREDIT_MODULE } from "./internals/loyalty"
import { parseOptions, type FirstDataOptions } from "./modules/first-data/options"
import { FIRST_DATA_MODULE } from "./modules/first-data/service"

export type { FirstDataOptions }

/**
 * The two forms of a config, as `defineConfig` itself takes them. A pnpm workspace can have two
 * copies of Medusa's types, and TypeScript gives up on comparing one's config with the other's.
 */
type ConfigForms = typeof defineConfig extends {
  (config?: infer WithModuleList): unknown
  (config?: infer WithModuleObject): unknown
}
  ? [NonNullable<WithModuleList>, NonNullable<WithModuleObject>]
  : never
type InputConfig = ConfigForms[number]
type InputConfigWithArrayModules = ConfigForms[0]

const PACKAGE = "medusa-plugin-first-data"

interface Provider {
  resolve: unknown
  id?: string
}

interface Declaration {
  key?: string
  resolve?: unknown
  disable?: boolean
  dependencies?: string[]
  options?: { providers?: Provider[] } & Record<string, unknown>
}

/** A Medusa module that gets providers of ours. */
interface Host {
  key: string
  /** Our providers' ids, by their folder under providers/. */
  providers: Record<string, string>
  /** A provider can resolve only what its host module lists. */
  dependencies: string[]
  /** Declaring a module drops Medusa's own declaration, and with it these. */
  defaults?: Provider[]
}

const HOSTS: Host[] = [
  {
    key: Modules.PAYMENT,
    providers: { card: "card", check: "check" },
    dependencies: [
      FIRST_DATA_MODULE,
      "query",
      Modules.PAYMENT,
      Modules.ORDER,
      Modules.LOCKING,
      Modules.CART,
      Modules.TAX,
      STORE_CREDIT_MODULE,
    ],
  },
  {
    key: Modules.FULFILLMENT,
    providers: { shipping: "calcshipping" },
    dependencies: [FIRST_DATA_MODULE, "query"],
    defaults: [{ resolve: "@medusajs/medusa/fulfillment-manual", id: "manual" }],
  },
  {
    key: Modules.TAX,
    providers: { tax: "calctax" },
    dependencies: [FIRST_DATA_MODULE, "query", Modules.TAX, Modules.CART, Modules.ORDER],
  },
]

/** In the plugin's own repository Medusa loads src/ as the project, all but its modules. */
const IS_SOURCE = __filename.endsWith(".ts")

function locate(...folders: string[]): string {
  return IS_SOURCE ? path.join(__dirname, ...folders) : [PACKAGE, ...folders].join("/")
}

/** Medusa also takes modules as an object, keyed by name. */
function listModules(modules: InputConfig["modules"] = []): Declaration[] {
  if (Array.isArray(modules)) return [...modules] as Declaration[]
  return Object.entries(modules).map(([key, value]) =>
    typeof value === "object" ? ({ key, ...value } as Declaration) : { key, disable: !value },
  )
}

/** A host goes by "@medusajs/medusa/tax", by "@medusajs/tax", or by the path of either. */
function keyOf({ key, resolve }: Declaration): string | undefined {
  if (key || typeof resolve !== "string") return key
  const name = /@medusajs\/(?:medusa\/(?:dist\/modules\/)?)?([\w-]+)/g
  return [...resolve.replaceAll("\\", "/").matchAll(name)].at(-1)?.[1]
}

function addProviders(host: Host, declared: Declaration | undefined): Declaration {
  const theirs = (declared?.options ? declared.options.providers : host.defaults) ?? []
  const ours = Object.entries(host.providers)
    .map(([folder, id]) => ({ resolve: locate("providers", folder), id }))
    .filter(({ resolve }) => !theirs.some((provider) => provider.resolve === resolve))
  return {
    resolve: `@medusajs/medusa/${host.key}`,
    ...declared,
    dependencies: [...new Set([...(declared?.dependencies ?? []), ...host.dependencies])],
    options: { ...declared?.options, providers: [...theirs, ...ours] },
  }
}

/**
 * Adds the plugin, its module and its providers to a store's config, and keeps all that is there.
 * Options that are not valid throw; options that are missing never do.
 */
export function withFirstData(
  config: InputConfig = {},
  options: FirstDataOptions = {},
): InputConfigWithArrayModules {
  parseOptions(options)
  const ownModule = locate("modules", "first-data")
  const modules = listModules(config.modules).filter(({ resolve }) => resolve !== ownModule)
  for (const host of HOSTS) {
    // Of two declarations of one module, Medusa uses the last.
    const at = modules.findLastIndex((declaration) => keyOf(declaration) === host.key)
    if (at < 0) modules.push(addProviders(host, undefined))
    else if (!modules[at]?.disable) modules[at] = addProviders(host, modules[at])
  }

  const plugins = (config.plugins ?? []).filter(
    (plugin) => (typeof plugin === "string" ? plugin : plugin.resolve) !== PACKAGE,
  )
  if (IS_SOURCE) modules.push({ resolve: ownModule, options: { ...options } })
  else plugins.push({ resolve: PACKAGE, options: { ...options } })

  return { ...config, plugins, modules: modules as InputConfigWithArrayModules["modules"] }
}
