import { describeWithChromium, ok, useBrowser, useStore } from "../support"
import { DECLINED, dollars, FormPage, inspect, PHONE } from "./form-page"

describeWithChromium("the demo shop", () => {
  const store = useStore()
  const browser = useBrowser()
  afterEach(() => expect([...browser.errors, ...browser.blocked]).toEqual([]))

  async function openShop(context, ...products) {
    const page = await browser.newPage(context)
    await page.goto(`${store.url}/shop`)
    for (const name of products) {
      await page.getByRole("button", { name: `Add ${name} to cart` }).click()
    }
    await page.getByRole("link", { name: `Cart ${products.length}` }).waitFor()
    const press = (name) =>
      page.getByRole("link", { name }).or(page.getByRole("button", { name })).click()
    const reach = (name) => page.getByRole("heading", { name, level: 1 }).waitFor()
    return { page, press, reach, form: new FormPage(page) }
  }

  const totalsOn = async (page) => (await page.locator(".totals").innerText()).split(/\n+/)
  const orderOn = (page) => store.order(page.url().split("/").at(-1))

  test.each([
    ["desktop", { viewport: { width: 1040, height: 720 } }],
    ["phone", PHONE],
  ])("sells from products to receipt on a %s", async (screen, context) => {
    const shop = await openShop(context, "Stoneware Mug", "House Blend Beans")
    const { page, press, reach, form } = shop
    await inspect(page, `shop-products-${screen}`)
    await press("Cart 2")
    await page.getByLabel("Quantity of Stoneware Mug").fill("2")
    await page.getByLabel("Promotion code").fill("save10")
    await press("Apply")
    await page.getByText("Discount").waitFor()
    await inspect(page, `shop-cart-${screen}`)

    await press("Check out")
    await reach("Address")
    await inspect(page, `shop-address-${screen}`)
    await press("Continue to shipping")
    await page.getByRole("radio", { name: /Overnight.*\$24\.00/ }).waitFor()
    await page.getByRole("radio", { name: /Ground.*\$6\.50/ }).check()
    await inspect(page, `shop-shipping-${screen}`)
    await press("Continue to payment")

    await form.fillCard()
    await inspect(page, `shop-payment-${screen}`)
    await form.payByCard(DECLINED)
    expect(await form.alert()).toMatch(/declined/)
    await form.payByCard()
    await page.getByText("Paid with Visa ending in 1111.").waitFor()
    await inspect(page, `shop-receipt-${screen}`)

    expect((await totalsOn(page)).join(" ")).toBe(
      "Subtotal $52.97 Discount -$5.30 Shipping (Ground) $6.50 Tax $3.93 Total $58.11",
    )
    const order = await orderOn(page)
    expect([dollars(order.total), order.payment_status]).toEqual(["$58.11", "authorized"])
    await page.getByRole("link", { name: "Cart 0" }).waitFor()
  })

  test("sells a subscription", async () => {
    const { page, press, form } = await openShop({}, "Coffee Club")
    await page.getByText("$18.00 per month").waitFor()
    for (const name of ["Cart 1", "Check out", "Continue to shipping"]) await press(name)
    await page.getByRole("radio", { name: /Ground/ }).check()
    await press("Continue to payment")
    await form.field("I agree").check()
    await inspect(page, "shop-plan")
    await form.payByCard()
    await page.getByText("Paid with Visa").waitFor()
    const { id } = await orderOn(page)
    const { schedules } = await ok(store.admin.get(`/admin/first-data/schedules?order_id=${id}`))
    expect(schedules).toMatchObject([{ state: "active" }])
  })

  test("takes the balance of an edited order", async () => {
    const { order, payment } = await store.placeOrder()
    await ok(store.capture(payment))
    const items = [{ variant_id: await store.variantId("guide"), quantity: 1 }]
    await ok(store.admin.post("/admin/order-edits", { order_id: order.id }))
    await ok(store.admin.post(`/admin/order-edits/${order.id}/items`, { items }))
    await ok(store.admin.post(`/admin/order-edits/${order.id}/request`))
    await ok(store.admin.post(`/admin/order-edits/${order.id}/confirm`))
    const { payment_collections } = await store.order(order.id)
    const balance = payment_collections.find(({ status }) => status === "not_paid")

    const { page, form } = await openShop({})
    await page.goto(`${store.url}/shop/#/pay/${balance.id}`)
    await form.payByCard("3782 822463 10005", "1234")
    await page.getByText("Paid with American Express ending in 0005.").waitFor()
    expect((await store.simulator.transactions()).at(-1)).toMatchObject({
      ordertype: "PREAUTH",
      chargetotal: dollars(balance.amount).slice(1),
    })
  })

  test("explains a bad address, skips shipping for a download, and takes a check", async () => {
    const { page, press, reach, form } = await openShop({}, "Brewing Guide", "Paper Filters")
    await press("Cart 2")
    await press("Remove Paper Filters")
    await page.getByRole("link", { name: "Cart 1" }).waitFor()
    await page.goto(`${store.url}/shop/#/payment`)
    await reach("Address")
    await page.getByLabel("ZIP code").fill("10001")
    await press("Continue to payment")
    await page.getByRole("alert").filter({ hasText: /ZIP/ }).waitFor()
    await page.getByLabel("ZIP code").fill("78701")
    await press("Continue to payment")

    await form.fillCheck()
    await inspect(page, "shop-check")
    await form.button.click()
    await form.answer("Authorize")
    await page.getByText("account ending in 6789").waitFor()
    expect((await totalsOn(page)).at(-1)).toBe(dollars((await orderOn(page)).total))
  })
})
