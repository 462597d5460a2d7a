import type { Locator, Page } from "playwright-core"
import { CARD, describeWithChromium, eventually, ok, useBrowser } from "../support"
import { DAY, useMoneyStore } from "../support/money"
import { button, choose, inspect, openDrawer, section, sees, submit } from "./panel"

const ROUTES = "/admin/first-data"
const NEW_NUMBER = "5555555555554444"
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ")

/** Without a Date, so that no zone has a say. */
function inWords(day: string): string {
  const [year, month, date] = day.split("-").map(Number)
  return `${MONTHS[month! - 1]} ${date}, ${year}`
}

async function typeCard(drawer: Locator, number: string): Promise<void> {
  await drawer.getByLabel("Card number").fill(number)
  await drawer.getByLabel("Expiry month").fill(String(CARD.exp_month))
  await drawer.getByLabel("Expiry year").fill(String(CARD.exp_year))
  await drawer.getByLabel("Card code").fill("123")
}

describeWithChromium("recurring billing in the admin panel", () => {
  const { store, money } = useMoneyStore({ admin: true })
  afterEach(() => expect(browser.errors).toEqual([]))
  const browser = useBrowser()

  /** West of UTC, where a day that is taken for a moment shows as the day before. */
  async function open(path: string): Promise<Page> {
    const page = await browser.adminPage(store, {
      viewport: { width: 1440, height: 1100 },
      timezoneId: "Pacific/Honolulu",
      locale: "en-US",
    })
    await page.goto(`/app${path}`)
    return page
  }

  async function subscribe(handle = "coffee-club") {
    const cart = await store.newCart({ items: { [handle]: 1 } })
    const { agreement_id } = (await money.checkout({ cart_id: cart.id })).plans
    const { order } = await ok(store.complete(cart, { first_data: { card: CARD, agreement_id } }))
    const { schedules } = await ok(store.admin.get(`${ROUTES}/schedules?order_id=${order.id}`))
    return { order, schedule: schedules[0] }
  }

  const billOf = async ({ id }) =>
    (await ok(store.simulator.control.get(`/schedules?oid=${id}`))).schedules[0]

  test("a variant is given a plan, which is edited and removed", async () => {
    const [{ id }] = await store.sql("select id from product where handle = 'kettle'")
    const plans = async () => (await ok(store.admin.get(`${ROUTES}/plans?product_id=${id}`))).plans
    const page = await open(`/products/${id}`)
    const card = section(page, "Subscription plans")
    await sees(card, "No variant has a plan")

    let drawer = await openDrawer(button(card, "Add a plan"))
    await drawer.getByLabel("Every", { exact: true }).fill("2")
    await choose(drawer, "Unit", "Years")
    await drawer.getByRole("switch", { name: "No end" }).click()
    await drawer.getByLabel("Number of payments").fill("101")
    await button(drawer, "Save").click()
    await sees(drawer, "Enter a whole number from 2 to 100.")
    await inspect(page, "plan-drawer")
    await drawer.getByLabel("Number of payments").fill(" 6 ")
    await submit(drawer)
    await sees(card, "Every 2 years · 6 payments · 3 retries")
    expect(await plans()).toMatchObject([{ every: { count: 2, unit: "year" }, payments: 6 }])
    await card.scrollIntoViewIfNeeded()
    await inspect(page, "plans")

    drawer = await openDrawer(button(card, /^Edit the plan/))
    await drawer.getByRole("switch", { name: "No end" }).click()
    await drawer.getByLabel("Retries").fill("1")
    await submit(drawer)
    await sees(card, "Every 2 years · No end · 1 retry")

    await button(card, /^Remove the plan/).click()
    await button(page.getByRole("alertdialog"), "Remove").click()
    await sees(card, "No variant has a plan")
    expect(await plans()).toEqual([])
  })

  test("a change asks for the card, which is gone with the drawer", async () => {
    const { order, schedule } = await subscribe()
    const page = await open(`/orders/${order.id}`)
    const card = section(page, "Subscriptions")
    await sees(card, inWords(schedule.next_date))
    await sees(page, "Time to capture")
    await card.scrollIntoViewIfNeeded()
    await inspect(page, "order-schedules")
    await card.getByRole("link", { name: schedule.title }).click()
    await sees(section(page, "Agreement"), schedule.agreement_text)

    let drawer = await openDrawer(button(page, "Change"))
    await button(drawer, "Save").click()
    await sees(drawer, "Enter another amount or interval.")
    await drawer.getByLabel("Amount").fill("30")
    await drawer.getByLabel("Every", { exact: true }).fill("2")
    await button(drawer, "Save").click()
    await sees(drawer, "First Data needs the card again")
    await inspect(page, "schedule-card-required")
    await typeCard(drawer, "4111 1111 1111 1112")
    // The card's four fields, and the amount.
    expect(await drawer.locator("input[autocomplete=off]").count()).toBe(5)
    await button(drawer, "Save").click()
    await sees(drawer, "The card number is not valid.")
    await typeCard(drawer, CARD.number)
    await submit(drawer)
    await sees(section(page, schedule.title), "Every 2 months")
    expect(await billOf(schedule)).toMatchObject({ cents: 3000, periodicity: "m2" })

    drawer = await openDrawer(button(page, "Replace card"))
    await typeCard(drawer, NEW_NUMBER)
    await drawer.getByRole("switch", { name: /another billing address/ }).click()
    const billing = {
      "First name": "Jo",
      "Last name": "Roe",
      "Street address": "9 Elm St",
      City: "Dallas",
    }
    for (const [label, text] of Object.entries(billing)) await drawer.getByLabel(label).fill(text)
    await drawer.getByLabel("ZIP code").fill("75201")
    await inspect(page, "schedule-card-billing")
    await submit(drawer)
    await sees(page, "Jo Roe, 9 Elm St, Dallas, TX 75201, US")
    await sees(page, "Mastercard •••• 4444")
    expect(await billOf(schedule)).toMatchObject({ cents: 3000, last4: "4444" })
    await inspect(page, "schedule")

    drawer = await openDrawer(button(page, "Replace card"))
    expect(await drawer.getByLabel("Card number").inputValue()).toBe("")
    const kept = await page.evaluate<string>(`(() => {
      const root = document.getElementById("medusa")
      let fiber = root[Object.keys(root).find((key) => key.startsWith("__reactContainer"))]
      fiber = fiber.stateNode.current
      while (!fiber.memoizedProps?.client?.getMutationCache) fiber = fiber.child
      const { client } = fiber.memoizedProps
      const cached = [...client.getMutationCache().getAll(), ...client.getQueryCache().getAll()]
      const states = cached.map(({ state }) => state)
      return JSON.stringify([states, localStorage, sessionStorage, history.state, document.cookie])
    })()`)
    expect(kept).toContain(schedule.id)
    expect(kept).not.toMatch(new RegExp(`${NEW_NUMBER}|${CARD.number}`))
    await button(drawer, "Cancel").click()

    await submit(await openDrawer(button(page, "Cancel subscription")), "Stop the payments")
    await sees(page, "The subscription was canceled.")
    expect(await button(page, "Change").count()).toBe(0)
    expect((await billOf(schedule)).state).toBe("cancelled")
  })

  test("without the card, a request is listed and not shown as done", async () => {
    await store.simulator.behave({ periodicCancelNeedsCard: true })
    const { order, schedule } = await subscribe()
    const page = await open(`/first-data/schedules/${schedule.id}`)
    async function listIt(drawer: Locator, label: string): Promise<void> {
      await button(drawer, label).click()
      await drawer.getByRole("switch", { name: /^I have no card/ }).click()
      await submit(drawer, "List it")
    }

    const drawer = await openDrawer(button(page, "Change"))
    await drawer.getByLabel("Amount").fill("31")
    await listIt(drawer, "Save")
    await sees(page, "is not done yet: $31.00 · Every month")
    await sees(section(page, schedule.title), `$${schedule.amount}`)
    await listIt(await openDrawer(button(page, "Cancel subscription")), "Stop the payments")
    await sees(page, "the card is still charged")
    await inspect(page, "schedule-pending")

    await page.goto("/app/first-data/schedules")
    const row = page.getByRole("row").filter({ has: page.locator(`a[href$="${order.id}"]`) })
    for (const text of [
      "Active",
      "Cancellation pending",
      `#${order.display_id}`,
      inWords(schedule.next_date),
    ])
      await sees(row, text)
    await inspect(page, "schedules")
    expect((await billOf(schedule)).state).toBe("active")

    await ok(money.answer((await money.entries(order))[0], "done"))
    await page.getByRole("tab", { name: "Canceled" }).click()
    await sees(row, "Canceled")
    expect(await row.innerText()).not.toContain("pending")
  })

  test("one change of tax is one entry, which leads to each subscription", async () => {
    const both = [await subscribe(), await subscribe()]
    await store.configure({ tax_source: "rule_files", fulltax: "fulltax: TX 10" })
    await eventually(async () => {
      await money.sweep()
      return (await ok(store.admin.get(`${ROUTES}/attention?group=rates`))).count >= 2
    })
    const page = await open("/first-data/attention")
    const entries = page.getByRole("article", { name: "New tax or shipping, new amount" })
    await sees(entries, "subscriptions. The first of them")
    await inspect(page, "attention-group")
    await page.getByRole("link", { name: "View each subscription" }).click()
    await sees(entries.nth(1), "comes to $26.30")
    await inspect(page, "attention-group-entries")
    await page.getByRole("link", { name: "Back to the whole list" }).click()
    await sees(entries.first(), "subscriptions. The first of them")
    await submit(await openDrawer(button(entries, "Dismiss")), "Confirm")
    await entries.waitFor({ state: "detached" })
    for (const { schedule } of both)
      await ok(store.admin.post(`${ROUTES}/schedules/${schedule.id}/cancel`))
  })

  test("payments that have fallen due are marked, one or many", async () => {
    const plan = { every: { count: 2, unit: "day" }, payments: 4 }
    await ok(store.admin.post(`${ROUTES}/plans/${await store.variantId("beans")}`, plan))
    const { schedule } = await subscribe("beans")
    await money.sweep(7 * DAY)
    const due = async () => (await ok(store.admin.get(`${ROUTES}/installments`))).installments
    const [last] = await due()
    expect(last).toMatchObject({ environment: "simulator", mode: "live" })

    const page = await open("/first-data/installments")
    const ofLast = page.getByRole("checkbox", { name: `due ${inWords(last.due_date)}` })
    await sees(page.getByRole("row").filter({ has: ofLast }), `$${last.amount} · test`)
    await ofLast.click()
    let drawer = await openDrawer(button(page, "Mark as failed"))
    await sees(drawer, `$${last.amount} · test`)
    await drawer.getByLabel("Note").fill("Declined <b>twice</b>")
    await submit(drawer, "Confirm")
    await ofLast.waitFor({ state: "detached" })

    await page.getByRole("checkbox", { name: "Select all on this page" }).click()
    await sees(page, "2 selected")
    drawer = await openDrawer(button(page, "Mark as paid"))
    await inspect(page, "installments-mark")
    await submit(drawer, "Confirm")
    await sees(page, "No payments")
    const marked = await due()
    expect(marked.map(({ state }) => state)).toEqual(["failed", "paid", "paid"])

    await page.getByRole("tab", { name: "All" }).click()
    await sees(page, "Declined <b>twice</b>")
    const links = page.getByRole("link", { name: /^#\d+/ })
    await links.first().waitFor()
    await inspect(page, "installments")
    await links.first().click()
    await page.waitForURL(`**/orders/${marked[1].order_id}`)
    await page
      .getByRole("link", { name: `The payment due on ${inWords(marked[1].due_date)}` })
      .click()
    await sees(section(page, schedule.title), "Past due")
    await sees(page, "may not charge this card again")
    await sees(section(page, "Payments due"), "Failed")
    await inspect(page, "schedule-past-due")
  })

  describe("a subscription with a page and a row of payments due", () => {
    let schedule
    beforeAll(async () => {
      const plan = { every: { count: 1, unit: "day" }, payments: 52 }
      await ok(store.admin.post(`${ROUTES}/plans/${await store.variantId("beans")}`, plan))
      schedule = (await subscribe("beans")).schedule
      await money.sweep(53 * DAY)
    })

    test("marking all of the last page goes back to the one before", async () => {
      const page = await open("/first-data/installments")
      await button(page, "Next").click()
      const rows = page.locator("tbody tr")
      await eventually(async () => (await rows.count()) < 50)
      await page.getByRole("checkbox", { name: "Select all on this page" }).click()
      await submit(await openDrawer(button(page, "Mark as failed")), "Confirm")
      await rows.nth(49).waitFor()
    })

    test("an unknown refund of one is looked up by the id that the gateway got", async () => {
      const path = `${ROUTES}/installments`
      const [{ id }] = (await ok(store.admin.get(`${path}?schedule_id=${schedule.id}`)))
        .installments
      const [paid] = (await ok(store.admin.post(path, { ids: [id], state: "paid" }))).installments
      await store.simulator.fault("drop-before", "CREDIT")
      await store.refund((await money.payments({ id: paid.order_id }))[0], 5)

      const page = await open(`/orders/${paid.order_id}`)
      const shown = page.getByRole("article").getByRole("definition").first()
      expect((await shown.innerText()).trim()).toBe(schedule.id)
      expect((await store.simulator.transactions()).at(-1)).toMatchObject({
        ordertype: "CREDIT",
        oid: schedule.id,
      })
    })
  })
})
