import type { Locator, Page } from "playwright-core"
import { ADDRESS, ADMIN, CARD, describeWithChromium, ok, useBrowser } from "../support"
import { CHECK, DECLINED_CARD, useMoneyStore } from "../support/money"
import { button, choose, inspect, openDrawer, section, sees, submit } from "./panel"

const REFERRED_CARD = "4000000000000051"
const trackOf = (number: string) => `%B${number}^DOE/JANE^${CARD.exp_year % 100}03101?`

const pick = (drawer: Locator, name: string) => drawer.getByRole("radio", { name }).click()
const openTake = (page: Page) => openDrawer(button(page, "Take a payment"))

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

  async function open(path: string): Promise<Page> {
    const page = await browser.adminPage(store, { viewport: { width: 1440, height: 1100 } })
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
    await sees(page, "$21.65 outstanding")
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
    await sees(page, "$21.65 outstanding")
    await submit(page.getByRole("dialog"))
    await sees(page, "$43.30 outstanding")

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
    await sees(page, "$21.65 outstanding")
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
})
