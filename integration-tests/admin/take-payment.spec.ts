import type { Locator, Page } from "playwright-core"
import { ADDRESS, ADMIN, CARD, describeWithChromium, ok, useBrowser } from "../support"
import { CHECK, DAY, DECLINED_CARD, GRACE, useMoneyStore } from "../support/money"
import { cloverInput, cloverParts, typeCloverCard } from "../storefront/clover-page"
import { button, choose, inspect, openDrawer, section, sees, submit } from "./panel"

const REFERRED_CARD = "4000000000000051"
const trackOf = (number: string) => `%B${number}^DOE/JANE^${CARD.exp_year % 100}03101?`

const pick = (drawer: Locator, name: string) => drawer.getByRole("radio", { name }).click()
const openTake = (page: Page) => openDrawer(button(page, "Take a payment"))
const balance = (page: Page) => page.getByRole("group", { name: "Balance", includeHidden: true })
const seesDue = (page: Page, amount: string) =>
  balance(page)
    .filter({ hasText: `Due${amount}` })
    .waitFor()

async function fill(drawer: Locator, values: Record<string, string>) {
  for (const [label, value] of Object.entries(values)) await drawer.getByLabel(label).fill(value)
}

const keyCard = (drawer: Locator, number: string) =>
  fill(drawer, { "Card number": number, "Expiry month": "3", "Expiry year": `${CARD.exp_year}` })

describeWithChromium("taking a payment in the admin panel", () => {
  const { store, money } = useMoneyStore({ admin: true })
  // Before the browser's own hook, which forgets the errors.
  afterEach(() => expect(browser.errors).toEqual([]))
  const browser = useBrowser()

  async function open(path: string, width = 1440): Promise<Page> {
    const permissions = ["clipboard-read", "clipboard-write"]
    const page = await browser.adminPage(store, { viewport: { width, height: 1100 }, permissions })
    page.setDefaultTimeout(30_000)
    await page.goto(path)
    return page
  }

  /** For $21.65. */
  async function newDraft() {
    const { regions } = await ok(store.admin.get("/admin/regions"))
    const body = {
      email: "caller@example.com",
      region_id: regions[0].id,
      shipping_address: ADDRESS,
      billing_address: ADDRESS,
      items: [{ variant_id: await store.variantId("guide"), quantity: 2 }],
    }
    return (await ok(store.admin.post("/admin/draft-orders", body))).draft_order
  }

  async function openUnpaid() {
    const order = await newDraft()
    await ok(store.admin.post(`/admin/draft-orders/${order.id}/convert-to-order`))
    return { order, page: await open(`/app/orders/${order.id}`) }
  }

  test("a draft order takes a keyed card with Level 2 fields, and forgets the card", async () => {
    const draft = await newDraft()
    const page = await open(`/app/draft-orders/${draft.id}`)
    await seesDue(page, "$21.65")
    await inspect(page, "draft")
    let drawer = await openTake(page)
    await keyCard(drawer, CARD.number)
    await button(drawer, "Cancel").click()

    drawer = await openTake(page)
    expect(await drawer.getByLabel("Card number").inputValue()).toBe("")
    expect(await drawer.getByRole("radio", { name: "Swiped card" }).count()).toBe(0)
    expect(await drawer.locator("input:not([aria-hidden], [autocomplete=off])").count()).toBe(0)
    await keyCard(drawer, "4111 1111 1111 1112")
    await drawer.getByLabel("Tax exempt").click()
    await button(drawer, "Charge $21.65").click()
    await sees(drawer, "only with a purchase order or an invoice number")
    await fill(drawer, { "Purchase order": "PO-7", "Invoice number": "INV-1" })
    await button(drawer, "Charge $21.65").click()
    await sees(drawer, "The card number is not valid.")
    await inspect(page, "take-keyed")

    await keyCard(drawer, CARD.number)
    const sent = page.waitForRequest((request) => request.method() === "POST")
    await submit(drawer, "Charge $21.65")
    expect((await sent).postDataJSON().first_data.expected_total).toBe("21.65")
    expect((await money.lastRequest("PREAUTH")).transactiondetails).toMatchObject({
      transactionorigin: "MOTO",
      ponumber: "PO-7",
      invoice_number: "INV-1",
      taxexempt: "Y",
    })
    expect(await section(page, "First Data").innerText()).toMatch(
      /Authorized.*Purchase order\s+PO-7\s+Invoice number\s+INV-1\s+Tax\s+Exempt/s,
    )
    expect(await button(page, "Take a payment").count()).toBe(0)
    await inspect(page, "draft-paid")
    const kept = await page.evaluate(
      "JSON.stringify([localStorage, sessionStorage, history.state])",
    )
    expect(`${kept}${await page.content()}`).not.toContain(CARD.number)
  })

  test("the amount follows an edit of the draft, and one unseen is not charged", async () => {
    const draft = await newDraft()
    const edit = `/admin/draft-orders/${draft.id}/edit`
    async function editQuantity(quantity: number) {
      // Refused if Medusa's form has begun another edit as it closed, and that one serves as well.
      await store.admin.post(edit)
      await ok(store.admin.post(`${edit}/items/item/${draft.items[0].id}`, { quantity }))
    }
    await editQuantity(4)
    const page = await open(`/app/draft-orders/${draft.id}/items`)
    await seesDue(page, "$21.65")
    await submit(page.getByRole("dialog"))
    await seesDue(page, "$43.30")

    const drawer = await openTake(page)
    await keyCard(drawer, CARD.number)
    await editQuantity(6)
    await ok(store.admin.post(`${edit}/request`))
    await ok(store.admin.post(`${edit}/confirm`))
    await button(drawer, "Charge $43.30").click()
    await sees(drawer, "The total has changed, and is now $64.95")
    await submit(drawer, "Charge $64.95")
    expect(await money.atGateway(draft)).toEqual({ held: 6495, taken: 0 })
  })

  test("a reader's swipe is masked, and replaces one that was declined", async () => {
    const { order, page } = await openUnpaid()
    const drawer = await openTake(page)
    await pick(drawer, "Counter")
    await pick(drawer, "Swiped card")
    await page.keyboard.press("Enter")
    await sees(drawer, "while the cursor is in this field")
    await page.keyboard.type(`${trackOf(DECLINED_CARD)}\n`)
    await drawer.locator("[data-failure]").waitFor()
    await drawer.locator("input:focus").waitFor()
    expect(await page.evaluate("getComputedStyle(document.activeElement).webkitTextSecurity")).toBe(
      "disc",
    )
    await inspect(page, "take-swiped")

    await page.keyboard.type(`${trackOf(CARD.number)}\n`)
    await drawer.waitFor({ state: "detached" })
    expect((await money.lastRequest("PREAUTH")).transactiondetails).toMatchObject({
      transactionorigin: "RETAIL",
      terminaltype: "POS",
    })
    expect(await money.story(order)).toEqual(["preauth declined", "preauth approved"])
  })

  test("a phone approval is offered once the bank asks for a call, and after a reload", async () => {
    const { order, page } = await openUnpaid()
    const drawer = await openTake(page)
    await keyCard(drawer, REFERRED_CARD)
    expect(await drawer.getByLabel("Phone approval code").count()).toBe(0)
    await button(drawer, "Charge $21.65").click()
    await sees(drawer, "The bank wants a phone call")
    await fill(drawer, { "Phone approval code": "A12345" })
    await inspect(page, "take-forced")

    await page.reload()
    await openTake(page)
    await keyCard(drawer, REFERRED_CARD)
    await fill(drawer, { "Phone approval code": "A12345" })
    await submit(drawer, "Send Forced Ticket for $21.65")
    await sees(section(page, "First Data"), "Forced Ticket · $21.65")
    expect(await money.inMedusa(order)).toBe(2165)
  })

  test("a check is debited after consent, its proof printed, and its return recorded", async () => {
    const { order, page } = await openUnpaid()
    let drawer = await openTake(page)
    await pick(drawer, "Mail")
    await pick(drawer, "Check")
    await fill(drawer, {
      "Routing number": CHECK.routing,
      "Account number": "4000000002",
      "Bank name": CHECK.bank_name,
      "Bank's state": "Texas",
      "Driver's license number": CHECK.license_number,
      "License's state": "tx",
    })
    await choose(drawer, "Account type", "Business checking")
    await drawer.getByRole("checkbox", { name: "signed authorization" }).click()
    await pick(drawer, "Phone")
    await sees(drawer, /Jane Doe authorizes .* \$21\.65 .* yes or no/)
    await button(drawer, "Debit $21.65").click()
    await sees(drawer, "until the customer has authorized it")
    expect(await money.story(order)).toEqual([])

    await drawer.getByRole("checkbox", { name: "answered yes" }).click()
    await button(drawer, "Debit $21.65").click()
    await sees(drawer, /We are sorry that we cannot accept .* why this decision was made\.$/)
    await inspect(page, "take-check")
    const wording = await drawer.getByRole("blockquote").innerText()
    await fill(drawer, { "Account number": CHECK.account })
    await submit(drawer, "Debit $21.65")
    const check = page.getByRole("group", { name: "Check •••• 1234" })
    await sees(check, "submitted, not cleared")
    await inspect(page, "check-submitted")

    drawer = await openDrawer(button(check, "Proof of authorization"))
    await sees(drawer, ADMIN.email)
    await inspect(page, "check-proof")
    await page.evaluate(
      "frames[0].print = () => (window.printed = frames[0].document.body.innerText)",
    )
    await button(drawer, "Print").click()
    const printed = await page.evaluate("window.printed")
    for (const part of [wording, "•••• 1234", "By phone"]) expect(printed).toContain(part)
    await page.keyboard.press("Escape")
    await drawer.waitFor({ state: "detached" })

    drawer = await openDrawer(button(check, "Record a returned check"))
    await fill(drawer, { Note: "R01, insufficient funds" })
    await inspect(page, "check-return")
    await submit(drawer, "Record as returned")
    expect(await check.innerText()).toMatch(/Returned.*R01, insufficient funds/s)
    expect(await button(check, "Record a returned check").count()).toBe(0)
    await seesDue(page, "$21.65")
    await inspect(page, "check-returned")
    expect(await money.inMedusa(order)).toBe(0)
  })

  test("an order shows the shopper's purchase order and the 3-D Secure result", async () => {
    const cart = await store.newCart({ items: { grinder: 1 } })
    const card = { ...CARD, cavv: "AAABBJg0VhI0VniQEjRWAAAAAAA=", eci: "05" }
    const { order } = await ok(store.complete(cart, { first_data: { card, po_number: "PO-9" } }))
    const page = await open(`/app/orders/${order.id}`)
    await sees(page, "3-D Secure result")
    expect(await section(page, "First Data").innerText()).toMatch(
      /3-D Secure result\s+2\s+Purchase order\s+PO-9.*Tax\s+\$8\.25/s,
    )
  })

  test("Clover's fields load again after a failure, and give each try a token of its own", async () => {
    await store.configure({ card_gateway: "clover" })
    const { order, page } = await openUnpaid()
    await page.route("**/sdk.js", (route) => route.abort())
    let drawer = await openTake(page)
    await sees(drawer, "could not be loaded")
    await page.unroute("**/sdk.js")
    await button(drawer, "Load them again").click()
    await typeCloverCard(drawer)
    await submit(drawer, "Cancel")
    expect(await cloverParts(page)).toEqual({ scripts: 1, frames: 0, footers: 0 })

    drawer = await openTake(page)
    await typeCloverCard(drawer, { number: "4111111111111112" })
    await button(drawer, "Charge $21.65").click()
    await sees(drawer, "Correct the card's details")
    await inspect(page, "take-clover")
    await cloverInput(drawer, "Card number").fill(CARD.number)
    await store.simulator.fault("decline", "PREAUTH")
    await button(drawer, "Charge $21.65").click()
    await sees(drawer, /declined/)
    await submit(drawer, "Charge $21.65")
    expect(await store.ledger({ order_id: order.id })).toMatchObject([
      { gateway: "clover", outcome: "declined" },
      { gateway: "clover", outcome: "approved" },
    ])
    await inspect(page, "order-clover")
  })

  test("a capture in Clover's dashboard asks for its amount, if Clover does not say it", async () => {
    await store.configure({ card_gateway: "clover" })
    await store.simulator.behave({ cloverFields: "2021" })
    const first_data = { token: await store.simulator.token() }
    const { order } = await ok(store.complete(await store.newCart(), { first_data }))
    const [{ charge_id: oid }] = await store.ledger({ order_id: order.id })
    const capture = { action: "capture", oid, amount: "4.25" }
    await ok(store.simulator.control.post("/clover/dashboard", capture))
    await money.travel(DAY / 12)
    await money.sweep()

    const page = await open(`/app/orders/${order.id}`)
    const drawer = await openDrawer(button(page, "Record in Medusa"))
    await fill(drawer, { "Amount that was captured": "425" })
    await button(drawer, "Confirm").click()
    await sees(drawer, /Only \$[\d.]+ was authorized/)
    await inspect(page, "captured-elsewhere")
    await fill(drawer, { "Amount that was captured": "4,25" })
    await submit(drawer, "Confirm")
    expect([await money.inMedusa(order), await money.entries(order)]).toEqual([425, []])
  })

  test("beside Clover, the Global Gateway takes Level 2 fields, if the store has it", async () => {
    await store.configure({ card_gateway: "clover" })
    const draft = await newDraft()
    const page = await open(`/app/draft-orders/${draft.id}`, 375)
    const view = (url: URL) => url.pathname === `/admin/first-data/orders/${draft.id}`
    await page.route(view, async (route) => {
      const json = await (await route.fetch()).json()
      await route.fulfill({ json: { ...json, has_global_gateway: false } })
    })
    await page.reload()
    const drawer = await openTake(page)
    await pick(drawer, "Counter")
    expect(await drawer.getByRole("radio", { name: /Swiped|Global/ }).count()).toBe(0)
    expect(await drawer.getByLabel("Purchase order").count()).toBe(0)

    await page.unrouteAll({ behavior: "wait" })
    await page.reload()
    await openTake(page)
    await typeCloverCard(drawer)
    await inspect(page, "take-clover-phone")
    await pick(drawer, "Global Gateway card")
    expect((await cloverParts(page)).frames).toBe(0)
    await keyCard(drawer, CARD.number)
    await button(drawer, "Charge $21.65").click()
    await sees(drawer, "Enter a purchase order")
    await fill(drawer, { "Purchase order": "PO-1" })
    await submit(drawer, "Charge $21.65")
    expect((await money.lastRequest("PREAUTH")).transactiondetails.ponumber).toBe("PO-1")
  })

  test("an order that has outgrown its hold explains Medusa's words, and has a link that pays", async () => {
    const { order } = await store.placeOrder({ items: { mug: 2 } })
    await ok(money.edit(order, 3))
    const page = await open(`/app/orders/${order.id}`)
    await seesDue(page, "$14.07")
    expect(await balance(page).innerText()).toMatch(
      /Authorized\s+\$34\.62, not yet captured\s+Captured\s+\$0\.00.*“Not paid”.*“Payment canceled”/s,
    )
    await inspect(page, "order-outgrown")
    await button(balance(page), "Copy payment link").click()
    await page.goto(await page.evaluate<string>("navigator.clipboard.readText()"))
    await sees(page, "Pay $14.07")
  })

  test("a link is made where there is no collection, and a refund offers what is owed", async () => {
    const { order, page } = await openUnpaid()
    await button(page, "Create a payment link").click()
    await button(balance(page), "Copy payment link").waitFor()

    const body = { channel: "phone", first_data: { card: CARD } }
    const { payment } = await ok(
      store.admin.post(`/admin/first-data/orders/${order.id}/payments`, body),
    )
    await ok(store.capture(payment, 21.65))
    await ok(money.edit(order, 1))
    await page.reload()
    const drawer = await openDrawer(button(page, "Refund an amount"))
    await inspect(page, "refund-owed")
    await drawer.getByLabel("Amount").press("Enter")
    await sees(section(page, "First Data"), "Refund · $10.83")
  })

  test("entries name their customers, and have the buttons that they recommend", async () => {
    await store.configure({ on_card_code_mismatch: "flag" })
    const { order: old } = await store.placeOrder({ items: { mug: 2 } })
    await store.sql("update first_data_transaction set created_at = $2 where order_id = $1", [
      old.id,
      new Date(Date.now() - 11 * DAY),
    ])
    const { order: voided } = await store.placeOrder({ card: { code: "999" } })
    const { order: canceled } = await store.placeOrder({ card: { code: "999" } })
    await money.sweep(GRACE)
    const page = await open(`/app/orders/${old.id}`)
    await sees(section(page, "First Data"), "Authorized, at risk")
    await inspect(page, "order-at-risk")
    await page.goto("/app/first-data/holds")
    await page.getByRole("checkbox", { name: `Select order #${old.display_id}` }).click()
    await sees(await openDrawer(button(page, "Capture")), "1 of these holds is at risk")
    await inspect(page, "holds-at-risk")

    await page.goto("/app/first-data/attention")
    const entryOf = ({ display_id }) =>
      page.getByRole("article").filter({ hasText: `Order #${display_id} · Jane Doe` })
    await sees(entryOf(old), "At risk")
    await inspect(page, "attention-holds")
    const drawer = await openDrawer(button(entryOf(old), "Capture $34.62"))
    await inspect(page, "attention-capture")
    await submit(drawer, "Confirm")
    expect(await money.atGateway(old)).toEqual({ held: 0, taken: 3462 })

    await button(entryOf(canceled), "Cancel the order").click()
    await button(page.getByRole("alertdialog"), "Cancel the order").click()
    await entryOf(canceled).waitFor({ state: "detached" })
    expect(await money.story(canceled)).toEqual(["preauth approved", "void approved"])

    await submit(await openDrawer(button(entryOf(voided), "Void the hold")), "Confirm")
    await sees(entryOf(voided), "Order without a payment")
    await inspect(page, "attention-unpaid")
    await openDrawer(button(entryOf(voided), "Take a payment"))
    await keyCard(drawer, CARD.number)
    await submit(drawer, /^Charge/)
    await entryOf(voided).waitFor({ state: "detached" })
  })
})
