import fs from "node:fs"
import path from "node:path"
import { startPostgres } from "../../demo/database/postgres"
import { bearer, Client, ok } from "../../demo/http/client"
import { CARD, StoreApi } from "../../demo/http/store-api"
import { stopAllTasks } from "../../demo/system/task"
import { button, openDrawer, section, sees, submit } from "../admin/panel"
import { useBrowser } from "../support/browser"
import { ADMIN } from "../support/database"
import { fetchManager, MANAGERS } from "./managers"
import { openInEurope } from "./merchant"
import { OtherStore, OWN_CONFIG, plainConfig } from "./other-store"
import { OWN_ROUTE } from "./own-route"
import { FOLDER, NAME, packed } from "./package"
import { entryPoints } from "./package-files"
import { readmeSteps } from "./readme"
import { run, start, stopAllCommands } from "./shell"

// What a proxy that ends TLS adds. In production neither a card nor a login passes without it.
const BEHIND_PROXY = { "x-forwarded-proto": "https" }

const WITHOUT_MEDUSA = {
  clover: "CloverClient",
  gateway: "GatewayClient",
  rates: "parseShippingFile",
  react: "FirstDataPayment",
  simulator: "startSimulator",
  storefront: "pay",
}

jest.setTimeout(900_000)
const { tarball, files } = packed()
let postgres
beforeAll(async () => {
  const cluster = { folder: path.join(FOLDER, "postgres"), disposable: true }
  postgres = await startPostgres(cluster, path.join(FOLDER, "postgres.log"))
})
afterAll(stopAllTasks)

async function adminOf({ url }) {
  const { token } = await ok(new Client(url).post("/auth/user/emailpass", ADMIN))
  return new Client(url, bearer(token))
}

async function startSimulator(store: OtherStore) {
  const command = start("npx first-data-simulator --port 0 --control-port 0", store.folder)
  await command.prints(/is declined/)
  const printed = (label) => new RegExp(`${label} +(.+)`).exec(command.output)[1]
  return {
    url: printed("Gateway"),
    control: new Client(printed("Control port")),
    storeNumber: printed("Store number"),
    pemFile: printed("Store certificate"),
    caFile: printed("Server authority"),
    options: /these options:\n\n([^]+?)\n\n/.exec(command.output)[1],
  }
}

// The README's steps, from a store without the plugin to a refund. `-t "with pnpm"` runs one suite.
for (const manager of MANAGERS) {
  describe(`with ${manager.name}`, () => {
    const store = new OtherStore(path.join(FOLDER, manager.name), manager)
    const readme = readmeSteps(manager.name)
    const browser = useBrowser()
    // What the plugin says of a forgotten step does not depend on who installed it.
    const forgets = manager.name === "npm"
    let failed = false
    let simulator, server, shop

    /** A test that the later ones build on: after it, they would fail for no new reason. */
    function step(title, body) {
      test(title, async () => {
        failed = true
        await body()
        failed = false
      })
    }
    const addAdmin = () =>
      store.run(`npx medusa user --email ${ADMIN.email} --password ${ADMIN.password}`)

    beforeEach(() => {
      if (failed) throw new Error("An earlier step failed.")
    })
    afterAll(stopAllCommands)

    step("the plugin installs in a store and in a storefront", async () => {
      await fetchManager(manager, FOLDER)
      await store.create(postgres.url)
      if (forgets) await store.run(readme.migrate).then(addAdmin)
      const line = readme.install(tarball)
      await store.run(line)
      await run(line, store.storefront)
    })

    test("the exports that need no Medusa load without it, by import and by require", async () => {
      // Yarn's loader cannot import CommonJS that requires an ES module, as the client does.
      const load = (entry, name) =>
        manager.name === "yarn" && ["clover", "gateway"].includes(entry)
          ? `const { ${name} } = require("${NAME}/${entry}")`
          : `import { ${name} } from "${NAME}/${entry}"`
      const loads = Object.entries(WITHOUT_MEDUSA).map(
        ([entry, name]) => `${load(entry, name)}
          console.log(typeof ${name}, typeof require("${NAME}/${entry}").${name})`,
      )
      const script = `import { createRequire } from "node:module"
        const require = createRequire(import.meta.url)
        ${loads.join("\n")}
        console.log(Object.keys(require.cache).filter((file) => file.includes("@medusajs/")))`
      fs.writeFileSync(path.join(store.storefront, "load.mjs"), script)
      expect(await run(`${manager.node} --no-warnings load.mjs`, store.storefront)).toBe(
        `${"function function\n".repeat(loads.length)}[]\n`,
      )
    })

    step("the store builds for production, with types for each export", async () => {
      simulator = await startSimulator(store)
      const config = readme.config(OWN_CONFIG, simulator.options)
      await store.run(readme.makeKey)
      // Under `strict`, importing a module that has no types fails the build.

      const imports = entryPoints(JSON.parse(files["package.json"]).exports, files).map(
        (entry, index) => `export * as entry${index} from "${path.posix.join(NAME, entry)}"`,
      )
      store.write({
        "medusa-config.ts": `import { readFileSync } from "node:fs"\n${config}`,
        "src/exports.ts": imports.join("\n"),
        ...OWN_ROUTE,
      })
      await store.run("npx medusa build")
    })

    if (forgets) {
      step("a store that forgot the migration boots, and is told", async () => {
        const forgetful = await store.serve()
        const reply = await (await adminOf(forgetful)).get("/admin/first-data/settings")
        await forgetful.stop()
        expect(forgetful.output).toContain("tables are missing. Run `npx medusa db:migrate`")
        expect(reply.body.message).toContain("npx medusa db:migrate")
      })
    }

    step(
      "the migrated store has our providers beside its own, and seals a certificate",
      async () => {
        await store.run(readme.migrate)
        if (!forgets) await addAdmin()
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
        const carriers = [{ number: 1, name: "Ground" }]
        const saved = await ok(admin.post("/admin/first-data/settings", { accounts, carriers }))
        expect(saved).toMatchObject({
          settings: { environment: "simulator" },
          accounts: { simulator: { problem: null } },
          has_encryption_key: true,
          config_problem: null,
        })
        const script = await new Client(server.url).get("/first-data/payment.js")
        expect([script.status, script.text.includes("first-data-payment")]).toEqual([200, true])
      },
    )

    step("one button opens a European store to the US", async () => {
      const { publishableKey } = await openInEurope(await adminOf(server))
      const page = await browser.adminPage(server, { extraHTTPHeaders: BEHIND_PROXY })
      await page.goto("/app/settings/first-data")
      const checklist = section(page, "Set-up")
      const drawer = await openDrawer(button(checklist, "Set up the store…"))
      expect(await drawer.getByRole("listitem").allInnerTexts()).toEqual([
        expect.stringContaining("Test the connection"),
        "Add US dollars to the store's currencies.",
        "Create the region United States, in US dollars.",
        "Offer card payments through First Data in United States.",
        "Create the US tax region, with First Data as its provider.",
        "Create a service zone for the US at Copenhagen.",
        "Add First Data to the fulfillment providers of Copenhagen.",
        "Create the shipping option Ground, priced by First Data.",
      ])
      await submit(drawer, "Create")
      await sees(checklist, "6 of 7")
      await sees(checklist, "Shipping is taxed nowhere")
      expect(browser.errors).toEqual([])

      shop = await new StoreApi().connect({ url: server.url, publishableKey, admin: ADMIN })
      const [us] = (await ok(shop.admin.get("/admin/regions?currency_code=usd"))).regions
      const [{ id }] = (await ok(shop.admin.get("/admin/stores"))).stores
      await ok(shop.admin.post(`/admin/stores/${id}`, { default_region_id: us.id }))
      shop.shopper = shop.shopper.with({ headers: BEHIND_PROXY })
    })

    step("a checkout with shipping and tax is authorized, captured and refunded", async () => {
      const { cart, payment } = await shop.placeOrder({ items: { mug: 2 } })
      await ok(shop.capture(payment))
      await ok(shop.refund(payment, 20))

      // Two mugs weigh 6.6 lb, which is Ground's second range, and Texas takes 8.25 % of $40.
      expect(cart).toMatchObject({ shipping_total: 11, tax_total: 3.3, total: 54.3 })
      const { orders } = await ok(simulator.control.get("/orders"))
      expect(orders).toMatchObject([{ held: 0, captured: 5430, credited: 2000 }])
    })

    test("the store's own checkout route pays, with the guarantees of Medusa's", async () => {
      const [cart, other] = [await shop.newCart(), await shop.newCart()]
      const route = `/store/checkout/${cart.id}`
      const pay = (body = {}, card = CARD, shopper = shop.shopper) =>
        shopper.post(route, { first_data: { card }, ...body })
      const preauths = async () =>
        (await ok(simulator.control.get("/transactions"))).transactions
          .filter(({ ordertype }) => ordertype === "PREAUTH")
          .map(({ approved }) => approved)

      const inPlain = shop.shopper.with({ headers: { "x-forwarded-proto": "http" } })
      const refusals = [
        await pay({}, CARD, inPlain),
        await pay({ instead: other.id }),
        await pay({}, { ...CARD, exp_month: 13 }),
        await shop.shopper.post(route, `{"first_data": {"card": {"number": "${CARD.number}"x`),
        await pay({}, { ...CARD, number: "4000000000000002" }),
      ]
      expect(refusals.map(({ status, body }) => [status, body.code])).toEqual([
        [400, "https_required"],
        [400, "tender_missing"],
        [400, "invalid_field"],
        [400, undefined],
        [422, "declined"],
      ])
      const { order, saw } = await ok(pay({ note: "Ring twice" }))
      expect(saw).toEqual({ note: "Ring twice" })
      expect((await ok(pay())).order.id).toBe(order.id)
      expect((await shop.order(order.id)).payment_status).toBe("authorized")
      expect(await preauths()).toEqual([true, false, true])

      const { notices } = await ok(shop.admin.get("/admin/first-data/notices"))
      expect(notices.map(({ code }) => code)).toEqual(["tender_missing", "https_required"])
      const said = server.output + JSON.stringify(refusals.map(({ body }) => body))
      expect(said).not.toContain(CARD.number.slice(-8))
      expect(await store.tablesContaining(CARD.number)).toEqual([])
    })

    test("the doctor runs from the store", async () => {
      const { url, storeNumber, pemFile, caFile } = simulator
      const flags = `--url ${url} --store-number ${storeNumber} --pem '${pemFile}' --ca '${caFile}'`
      expect(await store.run(`npx first-data-doctor ${flags}`)).toMatch(/ok +Postauth/)
    })

    if (forgets) {
      test("a store that forgot withFirstData() boots, and is told", async () => {
        await server.stop()
        const listed = OWN_CONFIG.replace("plugins: [", `plugins: ["${NAME}", `)
        store.write({ ".medusa/server/medusa-config.js": plainConfig(listed) })
        const forgetful = await store.serve()
        const settings = await ok((await adminOf(forgetful)).get("/admin/first-data/settings"))
        expect(forgetful.output).toContain("wrap the config in withFirstData()")
        expect(settings.config_problem).toContain("wrap the config in withFirstData()")
      })
    }
  })
}
