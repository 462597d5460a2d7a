import path from "node:path"
import { defineConfig } from "@medusajs/framework/utils"
import { withFirstData } from "../src/config"

const MANUAL = { resolve: "@medusajs/medusa/fulfillment-manual", id: "manual" }
const STRIPE = { resolve: "@medusajs/medusa/payment-stripe", id: "stripe", options: { key: "k" } }
const OWN = { resolve: "./src/modules/own", id: "own" }

type Config = Parameters<typeof withFirstData>[0]

/** The modules as Medusa will load them, its own defaults included. */
const modulesOf = (config: object, options?: object) =>
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- Medusa's type is a wide union
  defineConfig(withFirstData(config as Config, options)).modules as Record<string, any>
const ids = (module: { options: { providers: { id: string }[] } }) =>
  module.options.providers.map(({ id }) => id)

it("registers the module and four providers, and keeps Medusa's manual fulfillment", () => {
  const { payment, fulfillment, tax, first_data } = modulesOf({}, { storeNumber: "1" })
  expect([ids(payment), ids(fulfillment), ids(tax)]).toEqual([
    ["card", "check"],
    ["manual", "calcshipping"],
    ["calctax"],
  ])
  expect(first_data.options).toEqual({ storeNumber: "1" })
  for (const host of [payment, fulfillment, tax]) expect(host.dependencies).toContain("first_data")
  expect(tax.options.providers[0].resolve).toBe(path.resolve("src/providers/tax"))
})

const declared = {
  payment: { dependencies: ["own", "query"], options: { webhook_delay: 1, providers: [STRIPE] } },
  fulfillment: { options: { providers: [OWN, MANUAL] } },
  tax: { options: { providers: [OWN] } },
}
const entries = Object.entries(declared)
const resolving = (key: string, module: object) => ({
  resolve: `@medusajs/medusa/${key}`,
  ...module,
})

describe.each([
  ["an array", () => entries.map(([key, module]) => resolving(key, module))],
  ["an array with keys", () => entries.map(([key, module]) => ({ key, ...module }))],
  [
    "an object",
    () => Object.fromEntries(entries.map(([key, each]) => [key, resolving(key, each)])),
  ],
])("with modules as %s", (_, modules) => {
  it("keeps the store's providers, options and dependencies", () => {
    const { payment, fulfillment, tax } = modulesOf({ modules: modules() })
    expect([ids(payment), ids(fulfillment), ids(tax)]).toEqual([
      ["stripe", "card", "check"],
      ["own", "manual", "calcshipping"],
      ["own", "calctax"],
    ])
    expect(payment.options).toMatchObject({ webhook_delay: 1, providers: [STRIPE, {}, {}] })
    expect(payment.dependencies.slice(0, 3)).toEqual(["own", "query", "first_data"])
  })

  it("changes nothing that it was given, and nothing more when applied twice", () => {
    const config = { modules: modules(), plugins: ["other"], projectConfig: { databaseUrl: "db" } }
    const copy = structuredClone(config)
    const once = withFirstData(config as Config)
    expect(config).toEqual(copy)
    expect(once).toMatchObject({ plugins: ["other"], projectConfig: { databaseUrl: "db" } })
    expect(withFirstData(once)).toEqual(once)
  })
})

it("does not bring back a manual provider that the store left out", () => {
  const modules = [resolving("fulfillment", { options: { providers: [OWN] } })]
  expect(ids(modulesOf({ modules }).fulfillment)).toEqual(["own", "calcshipping"])
})

it("keeps the manual provider for a module that is only switched on", () => {
  const { fulfillment } = modulesOf({ modules: { fulfillment: true } })
  expect(ids(fulfillment)).toEqual(["manual", "calcshipping"])
})

it.each([
  ["its own package's name", "@medusajs/tax"],
  ["its package's path", require.resolve("@medusajs/tax")],
  ["its path in Medusa", require.resolve("@medusajs/medusa/tax")],
])("knows a module by %s", (_, resolve) => {
  const modules = [{ resolve, options: { providers: [OWN] } }]
  expect(ids(modulesOf({ modules }).tax)).toEqual(["own", "calctax"])
})

it("adds to the last of two declarations, which is the one that Medusa uses", () => {
  const modules = [resolving("tax", {}), resolving("tax", declared.tax)]
  expect(ids(modulesOf({ modules }).tax)).toEqual(["own", "calctax"])
})

it.each([[{ tax: false }], [[{ key: "tax", disable: true }]]])("leaves %j disabled", (modules) => {
  const { tax, fulfillment } = modulesOf({ modules })
  expect(tax?.options).toBeUndefined()
  expect(tax?.disable ?? true).toBe(true)
  expect(ids(fulfillment)).toContain("calcshipping")
})

it("takes unset environment variables as missing options", () => {
  expect(() =>
    withFirstData({}, { encryptionKey: "", storeNumber: "", pem: undefined }),
  ).not.toThrow()
})

it.each([
  [{ encryptionKey: "tiny-secret" }, "encryptionKey: must be at least 16"],
  [{ storeNumbr: "1" }, "storeNumbr"],
  [{ simulator: { url: "http://127.0.0.1:1", ca: "" } }, "simulator.url"],
  [{ settings: { fulltax: "XX 5" } }, "settings.fulltax: Line 1"],
  [{ settings: { on_outage: "free" } }, "settings.on_outage"],
])("names what is wrong with %j", (options, message) => {
  expect(() => withFirstData({}, options as object)).toThrow(message)
  expect(() => withFirstData({}, options as object)).not.toThrow("tiny-secret")
})
