import { DECLINE_NOTICE } from "../../src/simulator/checks"
import { CARD, describeWithChromium, eventually, ok, useBrowser, useStore } from "../support"
import { DECLINED, dollars, EXPIRY, inspect, PHONE, STORE_CORS, useStorefront } from "./form-page"

describeWithChromium("the payment form, on another origin", () => {
  const store = useStore({ env: { STORE_CORS }, copyCarts: true })
  const browser = useBrowser({ autofill: true })
  const visit = useStorefront(store, browser)
  afterEach(() => expect([...browser.errors, ...browser.blocked]).toEqual([]))

  /** A cart with no payment session, and its form. */
  async function checkout({ attributes = {}, context = {}, ...cartOptions } = {}) {
    const cart = await store.newCart({ provider: null, ...cartOptions })
    const form = await visit({ "cart-id": cart.id, ...attributes }, context)
    await form.is("ready")
    return { cart, form, page: form.page }
  }

  let before
  beforeEach(async () => (before = (await store.simulator.transactions()).length))
  /** What this test has sent to the gateway, calculations aside. */
  const charges = async () =>
    (await store.simulator.transactions())
      .slice(before)
      .filter(({ ordertype }) => !ordertype.startsWith("CALC"))
      .map(({ ordertype, chargetotal, approved }) => [ordertype, dollars(chargetotal), approved])
  const addMug = async (cart) => {
    const item = { variant_id: await store.variantId("mug"), quantity: 1 }
    return (await ok(store.shopper.post(`/store/carts/${cart.id}/line-items`, item))).cart
  }
  async function withSettings(settings, run) {
    const saved = await store.configure({})
    await store.configure(settings)
    const restored = Object.keys(settings).map((key) => [key, saved[key]])
    await run().finally(() => store.configure(Object.fromEntries(restored)))
  }

  describe("loading", () => {
    test("the script needs no key, is gzipped, and is not sent twice", async () => {
      const get = (headers) => store.anonymous.get("/first-data/payment.js", { headers })
      expect((await get({})).text).toContain("first-data-payment")
      const { headers } = await get({ "accept-encoding": "gzip" })
      expect(headers["content-encoding"]).toBe("gzip")
      expect(Number(headers["content-length"])).toBeLessThan(20_000)
      const again = await get({ "accept-encoding": "gzip", "if-none-match": headers.etag })
      expect(again.status).toBe(304)
    })

    test("tells the shopper in their words, and the console in Medusa's, what is wrong", async () => {
      const { id } = await store.newCart({ provider: null })
      const keyless = await visit({ "cart-id": id, "publishable-key": "" })
      expect(await keyless.alert()).toMatch(/^The store cannot take this right now/)
      const logged = (await keyless.page.consoleMessages()).map((line) => line.text())
      expect(logged.join()).toMatch(/publishable api key/i)
      const foreign = await visit({ "cart-id": id }, { host: "127.0.0.1" })
      expect(await foreign.alert()).toMatch(/could not be loaded/)

      const form = await visit({ "cart-id": "cart_gone" }, { script: 'type="module"' })
      expect(await form.alert()).toMatch(/could not find/)
      await form.element.evaluate((element, id) => element.setAttribute("cart-id", id), id)
      await form.is("ready")
    })

    test("says that the region has dropped cards while the form was open", async () => {
      const cart = await store.newCart({ provider: null })
      const form = await visit({ "cart-id": cart.id })
      await form.is("ready")
      const link =
        "update region_payment_provider set deleted_at = $1 where payment_provider_id = $2"
      await store.sql(link, [new Date(), "pp_first-data_card"])
      await form.payByCard()
      const alert = await form.alert().finally(() => store.sql(link, [null, "pp_first-data_card"]))
      expect(alert).toMatch(/^The store no longer offers this way to pay/)
    })

    test("is themed and translated, before it loads or after, keeping what was typed", async () => {
      const cart = await store.newCart({ provider: null })
      const form = await visit({ "cart-id": cart.id, lang: "de" }, { script: "" })
      await form.element.evaluate(async (element, url) => {
        element.messages = { pay: "<b>{amount}</b> zahlen", "error.declined": "Abgelehnt." }
        element.style.setProperty("--first-data-accent", "rgb(0, 100, 0)")
        await eval(`import("${url}/first-data/payment.js")`)
        element.setAttribute("backend-url", `${url}/`)
      }, store.url)
      await form.is("ready")
      const amount = dollars(cart.total).slice(1).replace(".", ",")
      expect(await form.button.textContent()).toBe(`<b>${amount}\u00a0$</b> zahlen`)
      const color = await form.button.evaluate((button) => getComputedStyle(button).backgroundColor)
      expect(color).toBe("rgb(0, 100, 0)")

      await form.payByCard(DECLINED)
      expect(await form.alert()).toBe("Abgelehnt.")
      await form.element.evaluate((element) => (element.messages = { "card.number": "Nummer" }))
      expect(await form.field("Nummer").inputValue()).toBe(DECLINED)
    })
  })

  describe("typing", () => {
    test("formats, names the brand and keeps the caret, whether typed, pasted or filled", async () => {
      const permissions = ["clipboard-read", "clipboard-write"]
      const { form, page } = await checkout({ context: { permissions } })
      const number = form.field("Card number")
      await number.pressSequentially("3782x8224631")
      expect(await number.inputValue()).toBe("3782 822463 1")
      expect(await form.element.locator("[part=brand]").textContent()).toBe("American Express")

      await page.evaluate(() => navigator.clipboard.writeText(" 4012-8888-8888-1881\n"))
      const keys = async (...names) => {
        for (const name of names) await page.keyboard.press(name)
        return number.inputValue()
      }
      expect(await keys("ControlOrMeta+a", "ControlOrMeta+v")).toBe("4012 8888 8888 1881")
      expect(await keys("Home", "ArrowRight", "5", "6", "7", "9")).toBe("4567 9012 8888 8888188")
      expect(await keys("Backspace", "Delete", "Delete")).toBe("4567 1288 8888 88188")

      const expiry = form.field("Expiry date")
      await expiry.pressSequentially("4/2041")
      expect(await expiry.inputValue()).toBe("04 / 41")
      for (let times = 0; times < 7; times++) await page.keyboard.press("Backspace")
      expect(await expiry.inputValue()).toBe("")
    })

    test("takes the browser's autofill", async () => {
      const { form, page } = await checkout()
      const devtools = await page.context().newCDPSession(page)
      const expression = `document.querySelector("first-data-payment").shadowRoot.querySelector("input")`
      const { result } = await devtools.send("Runtime.evaluate", { expression })
      const { node } = await devtools.send("DOM.describeNode", { objectId: result.objectId })
      const saved = { number: CARD.number, name: "Jane Doe", cvc: CARD.code }
      const card = { ...saved, expiryMonth: "03", expiryYear: String(CARD.exp_year) }
      await eventually(async () => {
        await devtools.send("Autofill.trigger", { fieldId: node.backendNodeId, card })
        expect(await form.field("Card number").inputValue()).toBe("4111 1111 1111 1111")
      })
      await form.button.click()
      await form.is("paid")
      expect(form.sent[0].card).toEqual(CARD)
    })

    test("shows each mistake at its field, and sends nothing", async () => {
      const { form, page } = await checkout()
      await form.button.click()
      expect(await form.focused()).toBe("Card number")
      expect(await form.errorOf("Card number")).toBe("Enter your card number.")
      await inspect(page, "form-errors")

      await form.fillCard("4111 1111 1111 1112", "12")
      await form.field("Expiry date").fill("01/21")
      expect(await form.errorOf("Card number")).toBe("The card number is not valid.")
      expect(await form.errorOf("Expiry date")).toBe("The card has expired.")
      expect(await form.errorOf("Security code")).toMatch(/3 digits on the back/)
      await form.field("Card number").fill("3782 822463 10005")
      expect(await form.errorOf("Card number")).toBeNull()
      expect(await form.errorOf("Security code")).toMatch(/4 digits on the front/)
      await form.button.click()
      expect(await form.focused()).toBe("Expiry date")
      expect(form.sent).toEqual([])
    })

    test("follows the merchant's brands and card code rule", () =>
      withSettings({ accepted_brands: ["visa"], require_card_code: false }, async () => {
        const { form } = await checkout()
        await form.field("Card number").fill("555555")
        expect(await form.errorOf("Card number")).toMatch(/does not take that kind/)
        await form.payByCard(CARD.number, "")
        await form.is("paid")
      }))
  })

  describe("paying by card", () => {
    test("a decline and then success, by keyboard alone", async () => {
      const { cart, form, page } = await checkout()
      await page.keyboard.press("Tab")
      await page.keyboard.press("ArrowRight")
      expect(await form.focused()).toBe("Check")
      await page.keyboard.press("Home")
      for (const text of [DECLINED, EXPIRY.replace(/\D/g, ""), CARD.code]) {
        await page.keyboard.press("Tab")
        await page.keyboard.type(text)
      }
      await page.keyboard.down("Enter")
      expect(await form.alert()).toMatch(/^The payment was declined/)
      await page.keyboard.down("Enter")
      await page.keyboard.up("Enter")
      expect(await form.focused()).toBe("Security code")

      for (const key of ["Shift+Tab", "Shift+Tab"]) await page.keyboard.press(key)
      await page.keyboard.type(`${CARD.number}\n`)
      await form.is("paid")
      const [declined, { order }] = await form.events()
      expect(declined).toMatchObject({ type: "error", code: "declined" })
      expect(await store.order(order.id)).toMatchObject({ ...order, payment_status: "authorized" })
      expect(await form.focused()).toContain(`order #${order.display_id}`)
      expect(await form.field("Card number").inputValue()).toBe("")
      // The Next.js starter completes the cart once more, to reach its confirmation page.
      expect((await ok(store.complete(cart))).order.id).toBe(order.id)
      expect(await charges()).toEqual([
        ["PREAUTH", dollars(cart.total), false],
        ["PREAUTH", dollars(cart.total), true],
      ])
    })

    test("a double click pays once, and so do more clicks and a second tab", async () => {
      const { cart, form, page } = await checkout()
      const other = await visit({ "cart-id": cart.id })
      await other.fillCard()
      await form.fillCard()
      await store.simulator.fault("stall", "PREAUTH")
      await form.button.dblclick()
      await eventually(async () => (await charges()).length > 0)
      await form.button.click({ force: true })
      await page.keyboard.press("Enter")
      await other.button.click()
      await store.simulator.release()

      await Promise.all([form.is("paid"), other.is("paid")])
      expect(form.sent).toHaveLength(1)
      expect(await form.events()).toHaveLength(1)
      expect(await other.events()).toEqual(await form.events())
      expect(await charges()).toHaveLength(1)
    })

    test("asks again when the total has changed", async () => {
      const { cart, form } = await checkout({ provider: "pp_first-data_card" })
      const total = dollars((await addMug(cart)).total)
      await form.payByCard()
      expect(await form.alert()).toContain(`The total has changed, and is now ${total}.`)
      expect(await form.button.textContent()).toBe(`Pay ${total}`)
      expect(await charges()).toEqual([])

      await form.button.click()
      await form.is("paid")
      expect(await charges()).toEqual([["PREAUTH", total, true]])
    })

    test("refresh() shows a new total, and a stale collection is renewed", async () => {
      const { cart, form, page } = await checkout({ provider: "pp_first-data_check" })
      await page.getByRole("tab", { name: "Card" }).click()
      await form.fillCard()
      const total = dollars((await addMug(cart)).total)
      await store.sql(
        `update payment_collection set amount = 1, raw_amount = '{"value":"1","precision":20}'
         where id = $1`,
        [cart.payment_collection.id],
      )
      await form.element.evaluate((element) => element.refresh())
      expect(await form.button.textContent()).toBe(`Pay ${total}`)
      await form.button.click()
      await form.is("paid")
      expect(await charges()).toEqual([["PREAUTH", total, true]])
    })

    test("sends a purchase order number and the store's 3-D Secure values", async () => {
      const { cart, form } = await checkout({ attributes: { "ask-po-number": "" } })
      const proof = { cavv: `${"A".repeat(27)}=`, eci: "05", xid: `${"B".repeat(27)}=` }
      await form.element.evaluate((element, proof) => {
        element.authenticate = async (payment) => {
          const isFirst = !window.asked
          window.asked = payment
          if (isFirst) throw new Error("The shopper closed the challenge.")
          return proof
        }
      }, proof)
      await form.payByCard()
      expect(await form.alert()).toMatch(/could not be verified/)
      expect(form.sent).toEqual([])

      await form.field("Purchase order").fill(CARD.number)
      await form.button.click()
      await eventually(async () => (await form.errorOf("Purchase order")) !== null)
      expect(await form.errorOf("Purchase order")).toBe("This looks like a card number.")
      expect(await form.focused()).toMatch(/^Purchase order/)

      await form.field("Purchase order").fill("PO-77")
      await form.button.click()
      await form.is("paid")
      const { code, ...card } = CARD
      const amount = dollars(cart.total).slice(1)
      expect(await form.page.evaluate("asked")).toEqual({ card, amount, currency_code: "usd" })
      expect((await store.simulator.requests()).at(-1)).toMatchObject({
        transactiondetails: { ponumber: "PO-77" },
        creditcard: { eci: proof.eci },
      })
      expect(form.sent.at(-1).card).toEqual({ ...card, code, ...proof })
    })

    test("sends the card to the route that complete-path names, and to no other", async () => {
      const { form, page } = await checkout({ attributes: { "complete-path": "/store/own/1" } })
      const order = { id: "order_1", display_id: 1 }
      await page.route(`${store.url}/store/own/1`, (route) => route.fulfill({ json: { order } }))
      await form.payByCard()
      await form.is("paid")
      expect(form.sent).toMatchObject([{ card: CARD }])
      expect(await form.events()).toEqual([{ type: "paid", order }])
    })

    test("asks for no card when nothing is due", async () => {
      const application_method = { type: "percentage", target_type: "order", value: 100 }
      const free = { code: "FREE", type: "standard", status: "active", application_method }
      await ok(store.admin.post("/admin/promotions", free))
      const { form } = await checkout({ items: { guide: 1 }, promo: "FREE" })
      expect(await form.element.getByRole("textbox").count()).toBe(0)
      await form.element.getByRole("button", { name: "Place order" }).click()
      await form.is("paid")
      expect(await charges()).toEqual([])
    })

    test("pays a draft order's payment collection", async () => {
      const { region_id, shipping_address } = await store.newCart({ provider: null })
      const { id: _id, ...address } = shipping_address
      const { draft_order } = await ok(
        store.admin.post("/admin/draft-orders", {
          region_id,
          email: "shopper@example.com",
          billing_address: address,
          items: [{ variant_id: await store.variantId("guide"), quantity: 2 }],
        }),
      )
      const due = { order_id: draft_order.id, amount: 21.65 }
      const { payment_collection } = await ok(store.admin.post("/admin/payment-collections", due))
      const form = await visit({ "payment-collection-id": payment_collection.id })
      await form.payByCard(DECLINED)
      expect(await form.alert()).toMatch(/declined/)
      await form.payByCard()
      await form.is("paid")
      expect(await form.events()).toMatchObject([
        { code: "declined" },
        { order: { id: draft_order.id } },
      ])
      expect((await charges()).at(-1)).toEqual(["PREAUTH", "$21.65", true])
    })

    test("the plain function pays once, however often it is called", async () => {
      const { cart, form, page } = await checkout()
      const { url: backendUrl, publishableKey } = store
      const results = await page.evaluate(
        async ([payable, card]) => {
          const { amount } = await FirstData.getCheckout(payable)
          const pay = (card) => FirstData.pay(payable, { card, expected_total: amount })
          return [
            await pay({ ...card, number: "4" }),
            ...(await Promise.all([card, card].map(pay))),
          ]
        },
        [{ backendUrl, publishableKey, cartId: cart.id }, CARD],
      )
      expect(results).toMatchObject([
        { status: "refused", code: "invalid_field", field: "card.number" },
        { status: "paid", order: { display_id: expect.any(Number) } },
        results[1],
      ])
      expect(form.sent).toHaveLength(2)
    })
  })

  test("in React, keeps what was typed through new props, and calls the latest handlers", async () => {
    const cart = await store.newCart()
    const props = { cartId: cart.id, methods: ["card"], className: "ours", refreshKey: 1 }
    const form = await visit.withReact("FirstDataPayment", props)
    await form.payByCard(DECLINED)
    expect(await form.alert()).toMatch(/declined/)
    expect(await form.page.locator(".ours").getByRole("tab").count()).toBe(0)

    await form.fillCard()
    // The new total drops the payment session.
    const total = dollars((await addMug(cart)).total)
    await form.page.evaluate(() => show({ refreshKey: 2, messages: { pay: "Pagar {amount}" } }))
    await form.element.getByRole("button", { name: `Pagar ${total}` }).click()
    await form.is("paid")
    expect(await form.page.evaluate("calls")).toEqual([
      { error: "declined" },
      { paid: { id: expect.stringMatching(/^order_/), display_id: expect.any(Number) }, by: 2 },
    ])
    expect((await charges()).at(-1)).toEqual(["PREAUTH", total, true])
  })

  describe("a lost connection", () => {
    test("finds the order when the answer is lost and the store is out of reach for a time", async () => {
      const { form, page } = await checkout()
      await page.route("**/complete", async (route) => {
        await route.fetch()
        await page.context().setOffline(true)
        await route.abort()
      })
      await form.payByCard()
      await form.is("checking")
      await page.waitForEvent("requestfailed")
      await page.context().setOffline(false)
      await form.is("paid")
      expect(await form.events()).toMatchObject([{ type: "paid" }])
      expect(form.sent).toHaveLength(1)
    })

    test("offers another try when the payment never arrived", async () => {
      const { form, page } = await checkout()
      const headers = { "access-control-allow-origin": "*" }
      const badGateway = (route) => route.fulfill({ status: 502, headers, body: "Bad Gateway" })
      await page.route("**/complete", badGateway, { times: 1 })
      await form.payByCard()
      expect(await form.alert()).toMatch(/no order was placed/)
      await form.button.click()
      await form.is("paid")
      expect(await charges()).toHaveLength(1)
    })

    test("stops asking a store that stays silent, and offers to check again", async () => {
      const { form, page } = await checkout()
      await page.route(/complete|first-data\/checkout/, (route) => route.abort())
      await form.payByCard()
      await form.is("checking")
      await page.clock.setFixedTime(Date.now() + 160_000)
      expect(await form.alert()).toMatch(/could not find out/)
      expect(await form.button.isVisible()).toBe(false)

      await page.unroute(/complete|first-data\/checkout/)
      await page.getByRole("button", { name: "Check again" }).press("Enter")
      await form.is("ready")
      expect(await form.focused()).toMatch(/^Pay/)
      expect(await form.field("Card number").inputValue()).toBe("4111 1111 1111 1111")
    })

    test("waits for a payment that was under way when the page was reloaded", async () => {
      const { form, page } = await checkout()
      await store.simulator.fault("stall", "PREAUTH")
      await form.payByCard()
      await eventually(async () => (await charges()).length > 0)
      await page.reload()
      await form.is("checking")
      expect(await form.button.isVisible()).toBe(false)
      await store.simulator.release()
      await form.is("paid")
      expect(await form.events()).toMatchObject([{ type: "paid" }])
    })

    test("takes no second payment while the first is unconfirmed", () =>
      withSettings({ capture: "automatic" }, async () => {
        const { form, page } = await checkout()
        await store.simulator.fault("drop-after", "SALE")
        await store.simulator.fault("drop-before", "VOID")
        await form.payByCard()
        expect(await form.alert()).toMatch(/do not pay again/)
        expect(await form.button.isVisible()).toBe(false)
        expect(await form.focused()).toMatch(/do not pay again/)
        await page.getByRole("button", { name: "Check again" }).click()
        await eventually(async () => (await form.events()).length === 2)
        expect(await form.events()).toMatchObject([
          { code: "unconfirmed" },
          { code: "unconfirmed" },
        ])
        await inspect(page, "form-unconfirmed")
      }))
  })

  test("a plan needs a card and agreement to its terms, and again when they change", async () => {
    const { cart, form, page } = await checkout({ items: { "coffee-club": 1, mug: 1 } })
    const path = `/store/first-data/checkout?cart_id=${cart.id}`
    const plans = async () => (await ok(store.shopper.get(path))).checkout.plans
    const shown = page.getByRole("group", { name: "Recurring payments" })
    expect(await shown.innerText()).toContain((await plans()).terms[0].text)
    expect(await page.getByRole("tab").count()).toBe(0)
    await form.payByCard()
    expect(await form.focused()).toBe("I agree to these recurring payments.")
    expect(form.sent).toEqual([])
    await inspect(page, "form-plan")

    const plan = { every: { count: 2, unit: "month" }, payments: 6 }
    const variantId = await store.variantId("coffee-club")
    await ok(store.admin.post(`/admin/first-data/plans/${variantId}`, plan))
    await form.field("I agree").check()
    expect(await form.errorOf("I agree")).toBeNull()
    await form.button.click()
    expect(await form.alert()).toMatch(/terms of the recurring payments have changed/)
    expect(await shown.innerText()).toContain("every 2 months")
    expect(await form.field("I agree").isChecked()).toBe(false)
    expect(await charges()).toEqual([])

    const { terms } = await plans()
    await form.field("I agree").check()
    await form.button.click()
    await form.is("paid")
    expect(await charges()).toEqual([
      ["PREAUTH", dollars(cart.total), true],
      ["SALE", `$${terms[0].amount}`, true],
    ])
  })

  describe("paying by check", () => {
    test("debits nothing until the shopper authorizes it, on a phone", async () => {
      const { cart, form, page } = await checkout({ context: PHONE })
      await form.fillCheck()
      const routing = page.getByRole("textbox", { name: "Routing number" })
      await routing.fill("111000026")
      await page.getByText("The routing number is not valid.").waitFor()
      await inspect(page, "form-check-phone")
      await routing.fill("111 000 025")

      await form.button.tap()
      const path = `/store/first-data/check-consent?cart_id=${cart.id}`
      const { consent } = await ok(store.shopper.get(path))
      expect(await page.getByRole("dialog").innerText()).toContain(consent.text)
      await form.is("authorizing")
      await inspect(page, "form-authorization-phone")
      await form.answer("Cancel")
      await form.button.click()
      await page.getByRole("dialog").press("Escape")
      await form.is("ready")
      expect(form.sent).toEqual([])

      await form.button.click()
      await page.getByRole("button", { name: "Authorize" }).dblclick()
      await form.is("paid")
      expect(form.sent).toMatchObject([
        {
          consent_id: consent.id,
          check: { account: "000123456789", account_type: "bs", license_state: "UT" },
        },
      ])
      expect(await charges()).toEqual([["SALE", dollars(cart.total), true]])
    })

    test("shows TeleCheck's notice word for word, and then takes a card", async () => {
      const { form, page } = await checkout()
      await form.element.evaluate((element) => {
        element.messages = { "error.declined": "No.", "error.check_declined": "No." }
      })
      await form.fillCheck("4000000002")
      await form.button.click()
      await form.answer("Authorize")
      expect(await form.alert()).toBe(DECLINE_NOTICE)
      await inspect(page, "form-telecheck-notice")

      await page.getByRole("tab", { name: "Card" }).click()
      await form.payByCard()
      await form.is("paid")
      expect(form.sent[1]).not.toHaveProperty("check")
    })

    test("asks again when the authorization has changed", async () => {
      const { cart, form, page } = await checkout()
      await form.fillCheck()
      await form.button.click()
      await page.getByRole("dialog").waitFor()
      const billing_address = { ...cart.billing_address, first_name: "<i>Ann</i>" }
      await ok(store.shopper.post(`/store/carts/${cart.id}`, { billing_address }))
      await form.answer("Authorize")
      await page.getByText("The authorization has changed.").waitFor()
      expect(await page.getByRole("dialog").innerText()).toContain("<i>Ann</i>")
      expect(await charges()).toEqual([])
      await form.answer("Authorize")
      await form.is("paid")
    })

    test("debits no other total than the one that was authorized", async () => {
      const { cart, form, page } = await checkout()
      await form.fillCheck()
      await form.button.click()
      await page.getByRole("dialog").waitFor()
      const total = dollars((await addMug(cart)).total)
      await form.answer("Authorize")
      expect(await form.alert()).toContain(`is now ${total}`)
      expect(await charges()).toEqual([])
      await form.button.click()
      expect(await page.getByRole("dialog").innerText()).toContain(total)
    })

    test("opens on the check that the shopper chose, and asks for the phone at once", async () => {
      const provider = "pp_first-data_check"
      const { cart, form, page } = await checkout({ provider, address: { phone: "" } })
      expect(await page.getByRole("tab", { selected: true }).innerText()).toBe("Check")
      expect(await form.field("City").isVisible()).toBe(false)
      await addMug(cart)
      await form.element.evaluate((element) => element.refresh())
      expect(await page.getByRole("tab", { selected: true }).innerText()).toBe("Check")

      await form.fillCheck()
      await form.button.click()
      expect(await form.errorOf("Phone number")).toMatch(/area code/)
      await form.field("Phone number").fill("(512) 555-0142")
      await form.button.click()
      await form.answer("Authorize")
      await form.is("paid")
      expect((await store.simulator.requests()).at(-1).billing.phone).toBe("5125550142")
    })

    test("asks for the whole payer when the cart has no address", () =>
      withSettings({ on_incomplete_address: "use_medusa_rates" }, async () => {
        const { form, page } = await checkout({ items: { guide: 1 }, address: null })
        await form.fillCheck()
        const payer = { "holder's name": CARD.number, Street: "12 Elm St", City: "Portland" }
        for (const [label, text] of Object.entries({
          ...payer,
          ZIP: "97201",
          Phone: "5035550142",
        })) {
          await form.field(label).fill(text)
        }
        await form.button.click()
        await eventually(async () => (await form.errorOf("holder's name")) !== null)
        expect(await form.errorOf("holder's name")).toBe("This looks like a card number.")
        await inspect(page, "form-check-payer")

        await form.field("holder's name").fill("Zoë O'Neil")
        await form.button.click()
        expect(await page.getByRole("dialog").innerText()).toContain("I, Zoë O'Neil, authorize")
        await form.answer("Authorize")
        await form.is("paid")
        expect((await store.simulator.requests()).at(-1).billing).toMatchObject({
          address1: "12 Elm St",
          state: "OR",
          zip: "97201",
          country: "US",
        })
      }))

    test("says that a foreign address will not do before anything is typed", async () => {
      const billing = { country_code: "ca", province: "ON", postal_code: "M5V 2T6" }
      const { form, page } = await checkout({ provider: "pp_first-data_check", billing })
      expect(await form.alert()).toMatch(/US billing address/)
      expect(await form.element.getByRole("textbox").count()).toBe(0)
      expect(await form.button.isVisible()).toBe(false)
      await page.getByRole("tab", { name: "Card" }).click()
      await form.payByCard()
      await form.is("paid")
    })

    test("is left out when the page asks for cards only", async () => {
      const { form, page } = await checkout({ attributes: { methods: "card" } })
      expect(await page.getByRole("tab").count()).toBe(0)
      expect(await form.field("Card number").isVisible()).toBe(true)
      await form.element.evaluate((element) => element.setAttribute("methods", "cash"))
      expect(await form.alert()).toMatch(/cannot be paid here/)
      expect(await form.button.isVisible()).toBe(false)
    })
  })
})
