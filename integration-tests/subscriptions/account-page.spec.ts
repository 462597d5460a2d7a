import { DECLINED, EXPIRY, FormPage, inspect, PHONE } from "../storefront/form-page"
import { CARD, describeWithChromium, eventually, ok, useBrowser } from "../support"
import { freeClubCart } from "./free-cart"
import { ADMIN, billOf, eventsOf, HAWAII, money, NEW_CARD, OWN, readdress } from "./support"
import { goTo, installmentsOf, logIn, mark, reread, store, subscribe } from "./support"

async function subscribeAsGuest(options = {}) {
  const { order, schedule } = await subscribe(options)
  await eventually(() => eventsOf(schedule).length > 0)
  const [{ link }] = eventsOf(schedule)
  return { order, schedule, link, guest: holderOf(link.token) }
}
const holderOf = (token) => store.shopper.with({ headers: { authorization: `Link ${token}` } })

describeWithChromium("the demo shop's account page", () => {
  const browser = useBrowser()
  afterEach(() => expect([...browser.errors, ...browser.blocked]).toEqual([]))

  async function open(url, context) {
    const page = await browser.newPage(context)
    const press = (name) => page.getByRole("button", { name, exact: true }).click()
    const sees = (text) => page.getByText(text).first().waitFor()
    const fill = async (values) => {
      for (const [label, text] of Object.entries(values)) await page.getByLabel(label).fill(text)
    }
    const response = await page.goto(url)
    return { page, response, press, sees, fill, element: page.locator("first-data-subscriptions") }
  }

  async function openAccount({ email, password }, button, context) {
    const opened = await open(`${store.url}/shop/#/account`, context)
    const { page, press, fill } = opened
    await fill({ Email: email, Password: password })
    await inspect(page, "account-login")
    await press(button)
    await page.locator("first-data-subscriptions[state=ready]").waitFor()
    return opened
  }
  const card = (number) => ({
    "Card number": number,
    "Expiry date": EXPIRY,
    "Security code": "123",
  })

  test("lets a customer replace the card, move and cancel", async () => {
    await store.simulator.behave({ periodicCancelNeedsCard: true })
    const customer = await store.newCustomer()
    const { order, schedule } = await subscribe({ customer })
    const viewport = { width: 1040, height: 860 }
    const { page, press, sees, fill, element } = await openAccount(customer, "Log in", { viewport })
    await page.evaluate(`window.changes = []
      addEventListener("first-data-changed", ({ detail }) => changes.push(detail.action))`)
    const next = new Date(schedule.next_date).toLocaleDateString("en-US", {
      dateStyle: "long",
      timeZone: "UTC",
    })
    for (const text of ["1 × Coffee Club", "$25.99 every month", next, "Visa ending in 1111"])
      await sees(text)
    const link = page.getByRole("link", { name: `Order #${order.display_id}` })
    expect(await link.getAttribute("href")).toBe(`#/order/${order.id}`)
    await inspect(page, "account")

    await press("Replace card")
    await fill(card("4000 0000 0000 0002"))
    await press("Save card")
    await page
      .getByRole("dialog")
      .getByText(/declined/)
      .waitFor()
    await fill(card(NEW_CARD.number))
    await page.getByLabel("another billing address").check()
    await fill({ "First name": "Jo", "Last name": "Roe", "Street address": "9 Elm St" })
    await fill({ City: "Dallas", State: "Texas", "ZIP code": "75201" })
    await inspect(page, "account-card")
    await press("Save card")
    await sees("Mastercard ending in 4444")
    expect((await money.lastRequest("SALE")).billing).toMatchObject({ address1: "9 Elm St" })
    expect(await element.locator("input").count()).toBe(0)
    expect(await element.locator(":focus").count()).toBe(1)

    await press("Change address")
    await fill({ City: "Honolulu", State: "HI" })
    await press("Save address")
    await sees("Enter a ZIP code of five digits")
    await inspect(page, "account-address")
    await fill({ "ZIP code": "96813" })
    await press("Save address")
    await sees(`you will pay $33.00 every month from ${next}`)
    await inspect(page, "account-price")
    await press("Agree and save")
    await press("Go on without card")
    await sees("A change to $33.00 every month is waiting for the store")
    await inspect(page, "account-waiting")
    await ok(money.answer((await money.entries(order))[0], "done"))
    await element.evaluate((shown) => shown.refresh())
    await sees("Active")

    await press("Cancel subscription")
    await press("Yes, cancel")
    await sees("The cancellation is waiting for the store")
    await press("Cancel now with your card")
    await fill(card(NEW_CARD.number))
    await press("Confirm")
    await sees("Your subscription has been canceled.")
    expect((await billOf(schedule)).state).toBe("cancelled")
    expect(await page.evaluate("changes")).toEqual(["card", "address", "cancel", "cancel"])
  })

  test("fits a phone, in the page's words, and survives a lost answer", async () => {
    const customer = await store.newCustomer()
    await subscribe({ customer })
    const { page, press, sees, element } = await openAccount(customer, "Log in", PHONE)
    await element.evaluate((shown) => {
      shown.lang = "de"
      shown.messages = { "subscriptions.month": "{amount} <b>monatlich</b>" }
    })
    await sees(/25,99.\$ <b>monatlich<\/b>/)
    await inspect(page, "account-phone")
    await page.route("**/cancel", async (route) => {
      await route.fetch()
      await route.abort()
    })
    await press("Cancel subscription")
    await inspect(page, "account-cancel-phone")
    await press("Yes, cancel")
    await sees("We could not find out")
    await page.keyboard.press("Escape")
    await element.getByText("Canceled", { exact: true }).waitFor()

    await element.evaluate((shown) => (shown.headers = undefined))
    await sees("Log in to see your subscriptions.")
    expect(await element.locator("article").count()).toBe(0)
  })

  test("takes a card for a plan whose first order is free", async () => {
    const cart = await freeClubCart(store)
    const page = await browser.newPage()
    await page.goto(`${store.url}/shop/`)
    await page.evaluate(
      (markup) => (document.querySelector("main").innerHTML = markup),
      `<first-data-payment publishable-key="${store.publishableKey}" cart-id="${cart.id}">`,
    )
    const form = new FormPage(page)
    await form.field("I agree").check()
    expect(await form.button.textContent()).toBe("Place order")
    await form.payByCard(DECLINED)
    expect(await form.alert()).toMatch(/declined/)
    await form.payByCard()
    await form.is("paid")
    const [order] = await money.ordersOf(cart)
    const { schedules } = await ok(store.admin.get(`${ADMIN}/schedules?order_id=${order.id}`))
    expect(schedules).toMatchObject([{ state: "active", amount: "25.99" }])
  })

  test("lets a guest move and cancel by the link, whose token stays out of every address", async () => {
    const { schedule, link } = await subscribeAsGuest()
    const { page, press, sees, fill } = await open(link.url.slice(0, -1), {})
    await sees("This link does not work.")
    const requests = []
    page.on("request", (each) => requests.push(`${each.url()} ${each.headers().referer}`))
    await page.goto(link.url)
    await press("Change address")
    await fill({ "Street address": "9 Elm St" })
    await press("Save address")
    await sees("This card pays from")
    expect(await page.getByText("Go on without card").count()).toBe(0)
    await fill(card(NEW_CARD.number))
    await press("Confirm")
    await sees("Mastercard ending in 4444")
    await press("Cancel subscription")
    await press("Yes, cancel")
    await sees("Your subscription has been canceled.")
    expect((await billOf(schedule)).state).toBe("cancelled")
    // Medusa's stand-in for a mail service prints the mails.
    const seen = [...requests, store.log().replace(/.*send a notification.*/g, "")].join()
    expect(seen).toContain(`${schedule.id}/cancel`)
    expect(seen).not.toContain(link.token.split(".")[1])
  })

  test("has a stand-in on the backend, for a store with no page of its own", async () => {
    await store.configure({ trading_name: "Bean & <b>Leaf</b>" })
    const { schedule, link } = await subscribeAsGuest()
    const url = `${store.url}/first-data/subscriptions/${schedule.id}`
    const { page, response, press, sees } = await open(
      `${url}#first-data-link=${link.token}`,
      PHONE,
    )
    for (const text of ["Bean & <b>Leaf</b>", "$25.99 every month"]) await sees(text)
    expect(response.headers()["referrer-policy"]).toBe("no-referrer")
    await inspect(page, "link-page")
    await press("Cancel subscription")
    await press("Yes, cancel")
    await sees("Your subscription has been canceled.")
    for (const end of ["0", "%00"]) expect((await fetch(url + end)).status).toBe(404)
  })

  test("makes an account, and logs out of it", async () => {
    const login = { email: "new@example.com", password: "a password" }
    const { press, sees } = await openAccount(login, "Create account", {})
    await sees("You have no subscriptions.")
    await press("Log out")
    await sees("New here?")
  })

  // Last, because it moves the store's clock away from the browser's.
  test("shows a subscription as past due, with the way to a new card", async () => {
    const customer = await store.newCustomer()
    const { schedule } = await subscribe({ customer })
    await goTo(schedule.next_date, 3)
    await money.sweep()
    await mark((await installmentsOf(schedule))[0], "failed")
    const { page, press, sees, fill } = await openAccount(customer, "Log in", {})
    await sees("Past due")
    await sees(/Your payment of \$25\.99 on .* did not go through/)
    await inspect(page, "account-past-due")
    await press("Replace card")
    await fill(card(NEW_CARD.number))
    await press("Save card")
    await sees("Active")
  })
})

describe("a guest's link", () => {
  const idsFor = async (client) => (await ok(client.get(OWN))).schedules.map(({ id }) => id)

  test("opens its own subscription, and no other of the same guest", async () => {
    const [{ schedule, link, guest }, other] = [await subscribeAsGuest(), await subscribeAsGuest()]
    await money.calls()
    expect(await idsFor(guest)).toEqual([schedule.id])
    const body = { first_data: { card: CARD } }
    for (const action of ["cancel", "card", "quote", "address"]) {
      expect((await guest.post(`${OWN}/${other.schedule.id}/${action}`, body)).status).toBe(404)
    }
    const [, signature] = link.token.split(".")
    for (const token of [
      `${other.schedule.id}.${signature}`,
      `fdsch_0.${signature}`,
      schedule.id,
    ]) {
      const { status, body } = await holderOf(token).post(`${OWN}/${other.schedule.id}/cancel`)
      expect([status, body.code]).toEqual([404, "link_invalid"])
    }
    expect((await guest.get("/store/customers/me")).status).toBe(401)
    expect(await money.calls()).toEqual([])
  })

  test("redirects the goods only together with a card that the gateway takes", async () => {
    await store.simulator.behave({ periodicModifyNeedsCard: false })
    const { schedule, guest } = await subscribeAsGuest()
    const move = (first_data) =>
      guest.post(`${OWN}/${schedule.id}/address`, {
        shipping_address: HAWAII,
        expected_amount: "33.00",
        first_data,
      })
    expect((await move({ without_card: true })).body.code).toBe("card_required")
    expect((await move({ card: { ...CARD, number: DECLINED } })).body.code).toBe("declined")
    expect((await reread(schedule)).shipping_address.city).toBe("Austin")
    expect((await ok(move({ card: NEW_CARD }))).schedule).toMatchObject({
      amount: "33.00",
      shipping_address: { city: "Honolulu" },
      card: { last4: "4444" },
    })
  })

  test("is the only way in after someone registers its email, and ends with that email", async () => {
    const login = { email: "guest@example.com", password: "a password" }
    const { order, schedule, guest } = await subscribeAsGuest({ email: login.email })
    const { token } = await ok(store.shopper.post("/auth/customer/emailpass/register", login))
    const headers = { authorization: `Bearer ${token}` }
    await ok(store.shopper.post("/store/customers", { email: login.email }, { headers }))
    const registered = await logIn(login)
    expect([await idsFor(registered), await idsFor(guest)]).toEqual([[], [schedule.id]])
    expect((await registered.post(`${OWN}/${schedule.id}/cancel`)).status).toBe(404)

    await readdress(order, { email: "corrected@example.com" })
    expect((await guest.get(OWN)).body.code).toBe("link_invalid")
    await ok(store.admin.post(`${ADMIN}/schedules/${schedule.id}/cancel`))
    await eventually(() => eventsOf(schedule).length > 1)
    expect(await idsFor(holderOf(eventsOf(schedule)[1].link.token))).toEqual([schedule.id])
  })
})
