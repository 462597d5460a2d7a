// A store that opens with only Clover: set up in the admin, and paid in the demo shop.

import { ADMIN, describeWithChromium, ok, useBrowser, useStore } from "../support"
import { button, inspect, openDrawer, section, sees } from "../admin/panel"
import { typeCloverCard } from "../storefront/clover-page"

describeWithChromium("a store with only Clover", () => {
  const store = useStore({ admin: true, configured: false })
  const browser = useBrowser()
  const checklist = async () => (await ok(store.admin.get("/admin/first-data/checklist"))).steps
  const gaps = async () =>
    Object.fromEntries((await checklist()).flatMap(({ id, gap }) => (gap ? [[id, gap]] : [])))

  test("is set up from its settings page, and ends all green", async () => {
    await store.configure({ card_gateway: "clover" })
    expect(await gaps()).toEqual({
      clover: "no_tokens",
      region: "needs_tokens",
      checks: "needs_global_gateway",
      plans: "needs_global_gateway",
    })

    const page = await browser.newPage()
    await page.goto(`${store.url}/app/settings/first-data`)
    await page.locator("[name=email]").fill(ADMIN.email)
    await page.locator("[name=password]").fill(ADMIN.password)
    await page.keyboard.press("Enter")
    await page.getByRole("button", { name: "Enter the tokens" }).click()
    const { merchantId, publicToken, privateToken } = store.simulator.clover
    await page.getByLabel("Clover merchant id").fill(merchantId)
    await page.getByLabel("Public token").fill(publicToken)
    await page.getByLabel("Private token").fill(privateToken)
    await page.getByRole("button", { name: "Save" }).click()
    await page.getByRole("button", { name: "Test connection" }).click()
    await page.getByText("Clover accepted the tokens").waitFor()
    expect(await page.locator("main").last().innerText()).not.toMatch(
      /certificate|store number|Virtual Terminal/i,
    )

    await store.sql("delete from first_data_plan; delete from region_payment_provider")
    await ok(store.admin.post("/admin/first-data/checklist", {}))
    expect(await gaps()).toEqual({})
  })

  test("takes a card in the shop after a decline, and no card number reaches Medusa", async () => {
    const page = await browser.newPage()
    const sent = []
    page.on("request", (request) => {
      if (request.url().startsWith(store.url)) sent.push(`${request.url()} ${request.postData()}`)
    })
    const press = (name) =>
      page.getByRole("link", { name }).or(page.getByRole("button", { name })).click()
    await page.goto(`${store.url}/shop`)
    for (const name of ["Add Stoneware Mug to cart", "Cart 1", "Check out", "Continue to shipping"])
      await press(name)
    await page.getByRole("radio", { name: /Ground.*\$6\.50/ }).check()
    await press("Continue to payment")

    await typeCloverCard(page, { number: "4000000000000002" })
    await press(/^Pay \$/)
    await page.getByText("The payment was declined").waitFor()
    await typeCloverCard(page, { number: "4111111111111111" })
    await press(/^Pay \$/)
    await page.waitForURL(/order_/)

    const rows = await store.ledger({ order_id: page.url().split("/").at(-1) })
    expect(rows.map(({ gateway, outcome }) => `${gateway} ${outcome}`)).toEqual([
      "clover declined",
      "clover approved",
    ])
    expect(sent.join()).toContain("clv_")
    expect(sent.join()).not.toMatch(/4111\D?1111|4000\D?0000/)
  })

  test("can do without our shipping and tax, and reads no word of the other gateway", async () => {
    await store.sql(
      "update tax_region set provider_id = 'tp_system'; update shipping_option set provider_id = 'manual_manual'",
    )
    // Nothing is paid or tested from here on, so nothing leaves for the sandbox.
    await store.configure({ fulltax: "", shipping_file: "", environment: "staging" })
    const page = await browser.adminPage(store, { viewport: { width: 1440, height: 2200 } })
    await page.goto("/app/settings/first-data")
    const steps = section(page, "Set-up")
    for (const part of ["tax", "shipping"]) {
      await button(steps, `Skip First Data's ${part}`).first().click()
      await button(steps, `Set up ${part} after all`).waitFor()
    }
    await sees(page, "Sandbox. No money is taken")
    await inspect(page, "clover-skipped")
    expect(await page.locator("main").last().innerText()).not.toMatch(/are refused|No parcel/)

    const drawer = await openDrawer(button(page, "Edit Rule files"))
    await drawer.getByLabel("State").fill("TX")
    await button(drawer, "Get prices").click()
    await drawer.getByRole("table").waitFor()
    expect(await drawer.innerHTML()).not.toMatch(/gateway|\bmun\b/i)
    await button(drawer, "Cancel").click()
    await openDrawer(button(page, "Edit Environment"))
    expect(await drawer.getByRole("combobox", { name: "Environment" }).innerText()).toBe("Sandbox")

    await store.configure({ environment: "simulator" })
    await ok(store.admin.post("/admin/first-data/checklist", {}))
    expect((await checklist()).map(({ id, gap }) => [id, gap])).toEqual([
      ["clover", null],
      ["region", null],
    ])
  })
})
