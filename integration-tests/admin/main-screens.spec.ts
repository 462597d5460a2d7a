import fs from "node:fs"
import type { Download, Locator, Page } from "playwright-core"
import {
  ADMIN,
  describeWithChromium,
  eventually,
  ok,
  useBrowser,
  useStore,
  type Json,
} from "../support"
import { button, choose, inspect, openDrawer, section, sees, submit } from "./panel"

const SETTINGS_PAGE = "/app/settings/first-data"

const textOf = async (download: Promise<Download>) =>
  fs.readFileSync(await (await download).path(), "utf8")

describeWithChromium("the admin panel, from an unconfigured store on", () => {
  const store = useStore({ admin: true, configured: false, copyCarts: true })
  // Before the browser's own hook, which forgets the errors.
  afterEach(() => expect(browser.errors).toEqual([]))
  const browser = useBrowser()
  const settings = async () => (await ok(store.admin.get("/admin/first-data/settings"))).settings

  async function open(path: string, height = 1000, locale = "en-US"): Promise<Page> {
    const page = await browser.adminPage(store, { viewport: { width: 1440, height }, locale })
    await page.goto(path)
    return page
  }

  /** Leaves the seeded store as one that has just installed the plugin. */
  beforeAll(async () => {
    const first = async (path: string, key: string) => (await ok(store.admin.get(path)))[key][0].id
    const region = await first("/admin/regions", "regions")
    await ok(
      store.admin.post(`/admin/regions/${region}`, { payment_providers: ["pp_system_default"] }),
    )
    const taxRegion = await first("/admin/tax-regions", "tax_regions")
    await ok(store.admin.post(`/admin/tax-regions/${taxRegion}`, { provider_id: "tp_system" }))
    for (const { id } of (await ok(store.admin.get("/admin/shipping-options"))).shipping_options) {
      await ok(store.admin.delete(`/admin/shipping-options/${id}`))
    }
    const location = await first("/admin/stock-locations", "stock_locations")
    const remove = ["first-data_calcshipping"]
    await ok(
      store.admin.post(`/admin/stock-locations/${location}/fulfillment-providers`, { remove }),
    )
    await store.configure({ carriers: [], shipping_untaxed_states: ["AL", "FL", "NY"] })
  })

  test("the lists start empty, and recover from a failed request", async () => {
    const page = await open("/app/first-data")
    await sees(page, "No transactions yet")
    await sees(page, "No payments in these days")
    await inspect(page, "transactions-empty")
    await page.route("**/admin/first-data/attention*", (route) => route.abort())
    await page.getByRole("link", { name: "Needs attention" }).click()
    await sees(page, "This could not be loaded")
    await inspect(page, "attention-error")
    await page.unrouteAll()
    await button(page, "Try again").click()
    await sees(page, "Nothing needs attention")
  })

  test("the owner enters the credentials, tests them and follows the checklist", async () => {
    const page = await open(SETTINGS_PAGE)
    const checklist = section(page, "Set-up")
    await sees(checklist, "0 of 7")
    await sees(page, "No money is taken")
    await inspect(page, "settings-new")

    const drawer = await openDrawer(button(checklist, "Enter the account").first())
    await drawer.getByLabel("Store number").fill("999")
    await drawer.getByLabel("Certificate").fill("not a certificate")
    await button(drawer, "Save").click()
    await sees(drawer, "neither a PEM nor a PKCS#12")
    await eventually(
      async () => (await drawer.locator("textarea[aria-invalid=true]:focus").count()) === 1,
    )
    await inspect(page, "account")
    await drawer.getByLabel("Certificate").fill(fs.readFileSync(store.simulator.pemFile, "utf8"))
    await submit(drawer)

    const account = page.getByRole("group", { name: "Simulator" })
    await button(account, "Test connection").click()
    await sees(account, "The store number is wrong")
    await inspect(page, "settings-wrong-store")
    await openDrawer(button(account, "Edit Simulator"))
    await drawer.getByLabel("Store number").fill(store.simulator.storeNumber)
    await drawer.locator("input[type=file]").setInputFiles(store.simulator.pemFile)
    await button(drawer, "Remove the file").waitFor()
    await submit(drawer)
    await openDrawer(button(checklist, "Name the carriers"))
    await button(drawer, "Add a carrier").click()
    await drawer.getByLabel("Name, row 1").fill("Ground")
    await inspect(page, "shipping")
    await submit(drawer)
    await inspect(page, "settings-to-do")
    await openDrawer(button(checklist, "Set up the store…"))
    await sees(drawer, "could order without paying")
    await inspect(page, "set-up")
    await submit(drawer, "Create")
    await sees(account, "accepted the certificate")
    await sees(checklist, "6 of 7")
    await openDrawer(button(checklist, "Answer for each state"))
    const question = (name: string) => drawer.getByRole("radiogroup", { name })
    await question("Texas").getByRole("radio", { name: "No" }).click()
    await question("Utah").getByRole("radio", { name: "Yes" }).click()
    await inspect(page, "shipping-tax")
    await submit(drawer)
    await sees(checklist, "7 of 7")
    expect((await settings()).shipping_taxed_states).toEqual(["UT"])
    await sees(section(page, "History"), "Carriers: None → Ground (1)")
    await page.setViewportSize({ width: 1440, height: 2900 })
    await inspect(page, "settings")

    const { regions } = await ok(store.admin.get("/admin/regions?fields=payment_providers.id"))
    expect(regions[0].payment_providers.map(({ id }: Json) => id).sort()).toEqual([
      "pp_first-data_card",
      "pp_system_default",
    ])
  })

  test("an order is captured in part and refunded", async () => {
    const { order } = await store.placeOrder({ items: { mug: 2 } })
    const page = await open(`/app/orders/${order.id}`, 1200)
    const widget = section(page, "First Data")
    await sees(widget, "Visa •••• 1111")
    await sees(widget, "7 days left")
    await sees(page, "This order's payment was a test")
    expect(await widget.getByText("Matches").count()).toBe(3)
    await inspect(page, "order-held")

    const drawer = await openDrawer(button(widget, "Capture an amount"))
    await drawer.getByLabel("Amount").fill("99")
    await page.keyboard.press("Enter")
    await sees(drawer, "from $0.01 to $34.62")
    await drawer.getByLabel("Amount").fill("20")
    await sees(drawer, "The other $14.62 goes back")
    await inspect(page, "capture")
    await submit(drawer, "Capture $20.00")
    await sees(widget, "Capture · $20.00")
    await inspect(page, "order-captured")

    await openDrawer(button(widget, "Refund an amount"))
    await sees(drawer, "owes its customer nothing")
    expect(await drawer.getByLabel("Amount").inputValue()).toBe("")
    await drawer.getByLabel("Amount").press("Enter")
    await sees(drawer, "Enter dollars and cents")
    await drawer.getByLabel("Amount").fill("20")
    await sees(drawer, "$20.00 of this is not owed")
    await submit(drawer, "Refund $20.00")
    await sees(widget, "Refund · $20.00")
    expect(await button(widget, /an amount/).count()).toBe(0)
    const money = (await store.simulator.transactions()).filter(
      (each) => !each.ordertype.startsWith("CALC"),
    )
    expect(money.map((each) => [each.ordertype, each.chargetotal, each.approved])).toEqual([
      ["PREAUTH", "34.62", true],
      ["POSTAUTH", "20.00", true],
      ["CREDIT", "20.00", true],
    ])
  })

  test.each([
    ["en-US", "$4.25", "Refund $1.50", "1.234"],
    ["de-DE", "4,25 $", "Refund 1,50 $", "1,234"],
  ])("in %s, an amount is refunded as it was meant, or not at all", async (locale, ...texts) => {
    const [shown, pasted, ambiguous] = texts
    const { order } = await store.placeOrder()
    const payment = (await store.order(order.id)).payment_collections[0].payments[0]
    await ok(store.admin.post(`/admin/payments/${payment.id}/capture`))
    const page = await open(`/app/orders/${order.id}`, 1200, locale)
    const opener = button(section(page, "First Data"), "Refund an amount")
    const drawer = await openDrawer(opener)
    const type = async (keys: string) => {
      await drawer.getByLabel("Amount").clear()
      await drawer.getByLabel("Amount").pressSequentially(keys)
    }

    await type(`${ambiguous}\n`)
    await sees(drawer, "could mark thousands or decimals")
    await inspect(page, `refund-ambiguous-${locale}`)
    await type("4 25\n")
    await sees(drawer, "Enter dollars and cents")
    await type("4,25")
    await inspect(page, `refund-${locale}`)
    await submit(drawer, `Refund ${shown}`)
    await openDrawer(opener)
    await drawer.getByLabel("Amount").fill("US$ ١٫٥")
    await submit(drawer, pasted)

    const credits = await store.ledger({ order_id: order.id, operation: "credit" })
    expect(credits.map((row: Json) => row.amount)).toEqual(["4.25", "1.50"])
  })

  test("a capture with no answer is settled under Needs attention", async () => {
    const { order } = await store.placeOrder()
    const page = await open(`/app/orders/${order.id}`)
    await store.simulator.fault("drop-after", "POSTAUTH")
    await button(page, "Capture payment").click()
    await button(page.getByRole("alertdialog"), "Confirm").click()
    await sees(section(page, "Needs attention"), "Unknown outcome")
    await inspect(page, "order-attention")
    // Medusa's button leaves a refusal unhandled.
    browser.errors = browser.errors.filter(({ message }) => !message.includes("Needs attention"))

    await page.goto("/app/first-data/attention")
    await button(page, "Check now").click()
    const [row] = await store.ledger({ outcome: "unknown" })
    await sees(page.getByRole("article"), row.gateway_order_id)
    await inspect(page, "attention")
    const drawer = await openDrawer(button(page, "It went through"))
    await drawer.getByLabel("Note").fill("<b>Seen</b> in the terminal")
    await inspect(page, "attention-answer")
    await submit(drawer, "Confirm")
    await sees(page, "Nothing needs attention")
    await page.getByRole("tab", { name: "Resolved" }).click()
    await sees(page, "<b>Seen</b> in the terminal")
    await sees(page.getByRole("article"), ADMIN.email)
    await inspect(page, "attention-settled")
    expect((await store.order(order.id)).payment_status).toBe("captured")
  })

  test("transactions are searched, filtered, opened and exported", async () => {
    await store.pay(await store.newCart(), { number: "4000000000000002" })
    const page = await open("/app/first-data/transactions")
    const rows = page.locator("tbody tr")
    await sees(section(page, "Daily volume"), "1 declined")
    await sees(rows, "Visa •••• 0002")
    await inspect(page, "transactions")

    await page.getByRole("searchbox").last().fill("4000 0000 0000 0002")
    await eventually(async () => (await rows.count()) === 1)
    await rows.getByRole("link").press("Enter")
    await sees(page.getByRole("dialog"), "The bank declined")
    expect(store.log()).not.toMatch(/4000\D+0000/)
    await inspect(page, "transaction")
    await page.keyboard.press("Escape")

    // Medusa's filter button has no name.
    await page.locator("main button[aria-haspopup=menu]").click()
    await page.getByRole("menuitem", { name: "Outcome" }).click()
    const choices = page.getByRole("dialog").filter({ hasText: "Declined" })
    expect((await choices.innerText()).split(/\n+/)).toEqual([
      "Approved",
      "Declined",
      "Failed",
      "Unknown",
      "In progress",
    ])

    const today = JSON.stringify({ $lte: new Date(new Date().setHours(0, 0, 0, 0)) })
    await page.goto(`/app/first-data/transactions?operation=["credit"]&created_at=${today}`)
    await sees(rows, "Refund")
    await inspect(page, "transactions-filtered")
    const download = page.waitForEvent("download")
    await button(page, "Export CSV").click()
    const lines = (await textOf(download)).trim().split("\r\n").slice(1)
    expect(lines.at(-1)).toContain('"20.00","credit"')
    expect(lines.filter((line) => !line.includes('"credit"'))).toEqual([])
  })

  test("a flagged order says why, and its notice can be dismissed", async () => {
    await store.configure({ on_card_code_mismatch: "flag" })
    const { order } = await store.placeOrder({ card: { code: "999" } })
    await ok(store.admin.post("/admin/first-data/attention/check"))
    const page = await open(`/app/orders/${order.id}`, 1300)
    const notice = section(page, "Needs attention")
    await sees(section(page, "First Data"), "Does not match")
    await sees(notice, "Flagged for review")
    await inspect(page, "order-flagged")
    await submit(await openDrawer(button(notice, "Dismiss")), "Confirm")
    await notice.waitFor({ state: "detached" })
    await button(page, "Capture an amount").click({ trial: true })
  })

  test("holds are captured in bulk, each with its result, and flagged ones only singly", async () => {
    // The test before has left a flagged hold.
    const numbers: number[] = []
    for (let made = 0; made < 3; made++) {
      numbers.push((await store.placeOrder({ items: { guide: 1 } })).order.display_id)
    }
    const page = await open("/app/first-data/holds")
    const rows = page.locator("tbody tr")
    await sees(rows.first(), "Flagged")
    const results = async (drawer: Locator) => {
      await button(drawer, /^Capture \$/).click()
      await sees(drawer, /\d of \d captured/)
      return drawer.getByRole("listitem").allInnerTexts()
    }

    await page.getByRole("checkbox", { name: "Select all that are not flagged" }).click()
    await sees(page, "3 selected")
    await inspect(page, "holds")
    await store.simulator.fault("decline", "POSTAUTH")
    await store.simulator.fault("drop-before", "POSTAUTH")
    const drawer = await openDrawer(button(page, "Capture"))
    expect(await results(drawer)).toEqual([
      expect.stringMatching(new RegExp(`#${numbers[0]}.*Not captured.*declined`, "s")),
      expect.stringMatching(/Unknown.*Needs attention/s),
      expect.stringContaining("Not tried"),
    ])
    await inspect(page, "holds-halted")
    await submit(drawer, "Done")

    await button(page, "Select shipped").click()
    await sees(page, "2 selected")
    await rows.first().getByRole("checkbox").click()
    await openDrawer(button(page, "Capture"))
    await sees(drawer, "Your fraud rules flagged 1")
    await inspect(page, "holds-confirm")
    expect(await results(drawer)).toEqual(Array(3).fill(expect.stringContaining("Captured")))
    await submit(drawer, "Done")
    await sees(page, "No open holds")
  })

  test("bad input is shown on its field, and another admin's save is not overwritten", async () => {
    const page = await open(SETTINGS_PAGE)
    const drawer = await openDrawer(button(page, "Edit Fraud rules"))
    await choose(drawer, "Wrong ZIP code", "Reject")
    await drawer.getByRole("checkbox", { name: "JCB" }).click()
    await drawer.getByLabel("Maximum amount").fill("1.500,00")
    await drawer.getByLabel("Failed attempts per cart").fill("few")
    await page.keyboard.press("Enter")
    await sees(drawer, "Enter a whole number from 1 to 1000")
    await inspect(page, "fraud")

    await store.configure({ on_unchecked: "flag" })
    await drawer.getByLabel("Failed attempts per cart").fill("3")
    await page.keyboard.press("Enter")
    await sees(drawer, "Someone else changed the settings")
    await sees(drawer, "Could not be checked: Accept → Flag for review")
    await inspect(page, "conflict")
    expect((await settings()).on_zip_mismatch).toBe("accept")
    await submit(drawer)
    expect(await settings()).toMatchObject({
      on_zip_mismatch: "reject",
      on_unchecked: "flag",
      max_amount: "1500.00",
      failed_attempts_per_cart: 3,
    })
    expect((await settings()).accepted_brands).not.toContain("jcb")
  })

  test("settings are changed by keyboard alone", async () => {
    const page = await open(SETTINGS_PAGE)
    const { keyboard } = page
    await button(page, "Edit Checks").press("Enter")
    await page.getByRole("dialog").waitFor()
    await keyboard.press("Tab")
    await keyboard.type("Typed & Co")
    await keyboard.press("Escape")
    await button(page.getByRole("alertdialog"), "Keep editing").press("Enter")
    await page.getByRole("alertdialog").waitFor({ state: "detached" })
    await page.getByLabel("Trading name").press("Enter")
    await sees(section(page, "Checks"), "Typed & Co")
    await page.locator("button[aria-label='Edit Checks']:focus").waitFor()
  })

  test("test mode shows a banner, on a phone too", async () => {
    const page = await open(SETTINGS_PAGE)
    await page.setViewportSize({ width: 390, height: 1500 })
    const drawer = await openDrawer(button(page, "Edit Payments"))
    await choose(drawer, "Test mode", "Good")
    await inspect(page, "payments-phone")
    await submit(drawer)
    await sees(page.getByRole("status"), "Test mode: Good.")
    await page.getByRole("heading", { level: 1 }).scrollIntoViewIfNeeded()
    await inspect(page, "settings-phone")
    const box = await section(page, "Connection").boundingBox()
    expect(box!.x + box!.width).toBeLessThanOrEqual(390)
  })

  test("tax exemptions are chosen by name", async () => {
    const { customer_group } = await ok(
      store.admin.post("/admin/customer-groups", { name: "Schools" }),
    )
    const page = await open(SETTINGS_PAGE)
    const drawer = await openDrawer(button(page, "Edit Tax"))
    await choose(drawer, "Exempt customer groups", "Schools")
    await drawer.getByLabel("States that tax shipping").fill("tx fl, New York")
    await inspect(page, "tax")
    await submit(drawer)
    await sees(section(page, "Tax"), "Schools")
    expect(await settings()).toMatchObject({
      shipping_taxed_states: ["TX", "FL", "NY"],
      tax_exempt_customer_group_ids: [customer_group.id],
    })
  })

  test("a rule file is checked by line, tried against the gateway and downloaded", async () => {
    const page = await open(SETTINGS_PAGE)
    const drawer = await openDrawer(button(page, "Edit Rule files"))
    await drawer.getByLabel("Fulltax line").fill("TX 9\nZZ 4")
    await sees(drawer, 'Line 2: "ZZ" is not a US state code')
    await inspect(page, "rules-error")

    const buffer = Buffer.from("\ufeffTX 9\r\nFL 7\r\n", "utf16le")
    await drawer
      .locator("input[type=file]")
      .last()
      .setInputFiles({ name: "tax.txt", mimeType: "text/plain", buffer })
    const download = page.waitForEvent("download")
    await button(drawer, "Download fulltax line").click()
    expect(await textOf(download)).toBe("fulltax: TX 9, FL 7\n")

    await drawer.getByLabel("State").fill("Texas")
    await drawer.getByLabel("ZIP code").fill("78701")
    await page.keyboard.press("Enter")
    await sees(drawer, "The answers differ")
    expect(await drawer.getByRole("table").innerText()).toMatch(
      /\$6\.50.*\$6\.50.*\$9\.00.*\$8\.25/s,
    )
    await inspect(page, "rules")
    await submit(drawer)
    expect((await settings()).fulltax).toMatch(/^TX 9\s+FL 7/)
  })
})
