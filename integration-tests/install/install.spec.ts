import fs from "node:fs"
import os from "node:os"
import path from "node:path"
import { bearer, Client, ok } from "../../demo/http/client"
import { startPostgres } from "../../demo/database/postgres"
import { ROOT } from "../../demo/system/root"
import { StoreApi } from "../../demo/http/store-api"
import { stopAllTasks } from "../../demo/system/task"
import { useBrowser } from "../support/browser"
import { ADMIN } from "../support/database"
import { openShop } from "./merchant"
import { OtherStore, OWN_CONFIG, plainConfig } from "./other-store"
import { entryPoints, importedPackages, readPackage } from "./package-files"
import { readmeSteps } from "./readme"
import { run, start, stopAllCommands } from "./shell"

const NAME = "medusa-plugin-first-data"
// What a proxy that ends TLS adds. In production neither a card nor a login passes without it.
const BEHIND_PROXY = { "x-forwarded-proto": "https" }

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "first-data-install-"))
const store = new OtherStore(path.join(folder, "store"))
const installed = path.join(store.folder, "node_modules", NAME)
const readme = readmeSteps()
const browser = useBrowser()

let failed = false
let tarball, fromGit, files, manifest, simulator, server

/** A test that the later ones build on: once it has failed, they would fail for no new reason. */
function step(title, body) {
  test(title, async () => {
    failed = true
    await body()
    failed = false
  })
}

async function adminOf({ url }) {
  const { token } = await ok(new Client(url).post("/auth/user/emailpass", ADMIN))
  return new Client(url, bearer(token))
}

beforeEach(() => {
  if (failed) throw new Error("An earlier step failed.")
})

afterAll(async () => {
  await stopAllCommands()
  await stopAllTasks()
  fs.rmSync(folder, { recursive: true, force: true })
})

step("there is a store without the plugin, and a packed plugin", async () => {
  const cluster = { folder: path.join(folder, "postgres"), disposable: true }
  const postgres = await startPostgres(cluster, path.join(folder, "postgres.log"))
  const open = async () => {
    await store.create(postgres.url)
    await store.run("npx medusa db:migrate")
    await store.run(`npx medusa user --email ${ADMIN.email} --password ${ADMIN.password}`)
  }
  const both = [open(), run(`npm pack --pack-destination '${folder}'`, ROOT)]
  // Neither may outlive the test when the other fails.
  await Promise.allSettled(both)
  await Promise.all(both)
  ;[tarball] = fs.globSync(path.join(folder, "*.tgz"))
})

step("the plugin installs from a git URL, and from the tarball", async () => {
  // A repository of the files as they are now, committed or not.
  const repository = path.join(folder, "plugin.git")
  const git = { GIT_DIR: repository, GIT_WORK_TREE: ROOT }
  const author = "-c user.name=Test -c user.email=test@example.com -c commit.gpgsign=false"
  await run(`git init -q --bare '${repository}'`, folder)
  await run(`git add --all && git ${author} commit -q -m Snapshot`, ROOT, git)
  await store.run(readme.install(`git+file://${repository}`))
  fromGit = readPackage(installed)
  await store.run(`npm uninstall ${NAME}`)
  await store.run(readme.install(tarball))
  files = readPackage(installed)
  manifest = JSON.parse(files["package.json"])
})

test("both ways give the same files, so the rest holds for either", () => {
  // The admin's bundler orders pages as it finds them, so a bundle counts as its list of sources.
  const essence = (name, code) =>
    /src\/admin\/index\.m?js$/.test(name) ? String(code.match(/^\/\/ src\/.+/gm).sort()) : code
  const same = (name) => essence(name, files[name]) === essence(name, fromGit[name])
  expect(Object.keys(fromGit)).toEqual(Object.keys(files))
  expect(Object.keys(files).filter((name) => !same(name))).toEqual([])
})

test("the package holds the build and its licence, and no demo, test or key", () => {
  const names = Object.keys(files)
  expect(names.filter((name) => !name.startsWith(".medusa/server/src/")).sort()).toEqual([
    "LICENSE",
    "README.md",
    "package.json",
  ])
  expect(names.filter((name) => /demo|\.spec\.|tests?\/|\.(pem|p12|key)$/.test(name))).toEqual([])
  const key = /PRIVATE KEY-----(\s|\\n)+[\w+/]{60}/
  expect(names.filter((name) => key.test(files[name]))).toEqual([])
  expect(files.LICENSE).toMatch(/^MIT License/)
  expect(manifest.keywords).toEqual(
    expect.arrayContaining(["medusa-v2", "medusa-plugin-integration", "medusa-plugin-payment"]),
  )
})

test("the package declares what it imports, and nothing else", () => {
  const declared = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies })
  // withFirstData() names this one's modules for Medusa to load.
  const used = new Set([...importedPackages(files), "@medusajs/medusa"])
  // The compiler writes this name for the types that @medusajs/framework passes on.
  used.delete("@medusajs/types")
  expect(declared.sort()).toEqual([...used].sort())
})

test("the exports that need no Medusa load without it, by import and by require", async () => {
  const wanted = {
    gateway: "GatewayClient",
    rates: "parseShippingFile",
    simulator: "startSimulator",
    storefront: "pay",
  }
  const loads = Object.entries(wanted).map(
    ([entry, name]) => `import { ${name} } from "${NAME}/${entry}"
      console.log(typeof ${name}, typeof require("${NAME}/${entry}").${name})`,
  )
  store.write(
    "load.mjs",
    `import { createRequire } from "node:module"
     const require = createRequire(import.meta.url)
     ${loads.join("\n")}
     console.log(Object.keys(require.cache).filter((file) => file.includes("@medusajs")))`,
  )
  expect(await store.run("node load.mjs")).toBe(`${"function function\n".repeat(4)}[]\n`)
})

step("the store builds for production, with types for each export", async () => {
  const command = start("npx first-data-simulator --port 0 --control-port 0", store.folder)
  await command.prints(/is declined/)
  const printed = (label) => new RegExp(`${label} +(.+)`).exec(command.output)[1]
  simulator = {
    url: printed("Gateway"),
    control: new Client(printed("Control port")),
    storeNumber: printed("Store number"),
    pemFile: printed("Store certificate"),
    caFile: printed("Server authority"),
  }
  const [, options] = /these options:\n\n([^]+?)\n\n/.exec(command.output)
  const config = `import { readFileSync } from "node:fs"\n${readme.config(OWN_CONFIG, options)}`
  store.write("medusa-config.ts", config)
  await store.run(readme.makeKey)

  // Under `strict`, importing a module that has no types fails the build.
  const imports = entryPoints(manifest.exports, files).map(
    (entry, index) => `export * as entry${index} from "${path.posix.join(NAME, entry)}"`,
  )
  store.write("src/exports.ts", imports.join("\n"))
  await store.run("npx medusa build")
})

step("a store that forgot the migration boots, and is told", async () => {
  const forgetful = await store.serve()
  const reply = await (await adminOf(forgetful)).get("/admin/first-data/settings")
  await forgetful.stop()

  expect(forgetful.output).toContain("First Data's tables are missing. Run `npx medusa db:migrate`")
  expect(reply.body.message).toContain("npx medusa db:migrate")
})

step("the migrated store has our providers beside its own, and seals a certificate", async () => {
  await store.run(readme.migrate)
  server = await store.serve()
  const admin = await adminOf(server)
  const enabled = async (route, key) =>
    (await ok(admin.get(`/admin/${route}?is_enabled=true`)))[key].map(({ id }) => id)

  expect(await enabled("payments/payment-providers", "payment_providers")).toEqual(
    expect.arrayContaining(["pp_stripe_stripe", "pp_first-data_card", "pp_first-data_check"]),
  )
  expect(await enabled("fulfillment-providers", "fulfillment_providers")).toEqual(
    expect.arrayContaining(["manual_manual", "first-data_calcshipping"]),
  )
  const certificate = fs.readFileSync(simulator.pemFile, "utf8")
  const accounts = { simulator: { store_number: simulator.storeNumber, certificate } }
  expect(await ok(admin.post("/admin/first-data/settings", { accounts }))).toMatchObject({
    settings: { environment: "simulator" },
    accounts: { simulator: { problem: null } },
    has_encryption_key: true,
    config_problem: null,
  })
})

test("the store serves the payment form", async () => {
  const { status, text } = await new Client(server.url).get("/first-data/payment.js")
  expect([status, text.includes("first-data-payment")]).toEqual([200, true])
})

test("Chromium sees the settings page", async () => {
  const page = await browser.adminPage(server, { extraHTTPHeaders: BEHIND_PROXY })
  await page.goto("/app/settings/first-data")
  await page.getByRole("heading", { name: "First Data" }).first().waitFor()
  await page.getByText(simulator.storeNumber).first().waitFor()
  expect(browser.errors).toEqual([])
})

step("a checkout with shipping and tax is authorized, captured and refunded", async () => {
  const { publishableKey } = await openShop(await adminOf(server))
  const shop = await new StoreApi().connect({ url: server.url, publishableKey, admin: ADMIN })
  shop.shopper = shop.shopper.with({ headers: BEHIND_PROXY })
  const { cart, payment } = await shop.placeOrder({ items: { mug: 2 } })
  await ok(shop.capture(payment))
  await ok(shop.refund(payment, 20))

  // Two mugs weigh 6.6 lb, which is Ground's second range, and Texas takes 8.25 % of $40.
  expect(cart).toMatchObject({ shipping_total: 11, tax_total: 3.3, total: 54.3 })
  const { orders } = await ok(simulator.control.get("/orders"))
  expect(orders).toMatchObject([{ held: 0, captured: 5430, credited: 2000 }])
})

test("the doctor runs from the store", async () => {
  const { url, storeNumber, pemFile, caFile } = simulator
  const flags = `--url ${url} --store-number ${storeNumber} --pem '${pemFile}' --ca '${caFile}'`
  expect(await store.run(`npx first-data-doctor ${flags}`)).toMatch(/ok +Postauth/)
})

step("a store that forgot withFirstData() boots, and is told", async () => {
  await server.stop()
  const listed = OWN_CONFIG.replace("plugins: [", `plugins: ["${NAME}", `)
  store.write(".medusa/server/medusa-config.js", plainConfig(listed))
  const forgetful = await store.serve()
  const settings = await ok((await adminOf(forgetful)).get("/admin/first-data/settings"))

  expect(forgetful.output).toContain("wrap the config in withFirstData()")
  expect(settings.config_problem).toContain("wrap the config in withFirstData()")
})
