import { ADDRESS, CARD, ok } from "./support"
import { centsOf, CHECK, DECLINED_CARD, GRACE, useMoneyStore } from "./support/money"

const { store, money } = useMoneyStore()

const checkCart = (options = {}) => store.newCart({ provider: "pp_first-data_check", ...options })
const askConsent = (cart) => store.shopper.get(`/store/first-data/check-consent?cart_id=${cart.id}`)
const consentOf = async (cart) => (await ok(askConsent(cart))).consent
const debit = (cart, consent_id, check = {}) =>
  store.complete(cart, { first_data: { check: { ...CHECK, ...check }, consent_id } })
const dollarsOf = (amount) => (centsOf(amount) / 100).toFixed(2)

async function placeByCheck() {
  const cart = await checkCart()
  const consent = await consentOf(cart)
  const { order } = await ok(debit(cart, consent.id))
  const [payment] = await money.payments(order)
  const [row] = await store.ledger({ order_id: order.id })
  await money.calls()
  return { cart, consent, order, payment, row }
}

const dueOn = async (order) =>
  (await ok(store.admin.get(`/admin/first-data/orders/${order.id}/payments`))).due
const take = (order, channel, first_data, rest = {}) =>
  store.admin.post(`/admin/first-data/orders/${order.id}/payments`, {
    channel,
    first_data,
    ...rest,
  })

describe("a check", () => {
  test("is debited after consent, shown as submitted, and its proof is kept", async () => {
    const { cart, consent, order, row } = await placeByCheck()
    for (const part of [
      "Jane Doe",
      "First Data Demo",
      "512-555-0199",
      `$${dollarsOf(cart.total)}`,
    ]) {
      expect(consent.text).toContain(part)
    }
    expect(row).toMatchObject({
      operation: "sale",
      outcome: "approved",
      reason: "submitted",
      method: "check",
    })
    expect(await money.inMedusa(order)).toBe(centsOf(cart.total))
    const { check } = await ok(store.admin.get(`/admin/first-data/checks/${row.id}`))
    expect(check).toMatchObject({
      consent_text: consent.text,
      ip: "127.0.0.1",
      last4: "1234",
      created_at: expect.any(String),
    })
  })

  test("is refused without consent, with another cart's, or for another amount", async () => {
    const [cart, twin] = [await checkCart(), await checkCart()]
    const consent = await consentOf(cart)
    expect((await debit(cart, undefined)).body.errors).toMatchObject([
      { field: "first_data.consent_id" },
    ])
    expect((await debit(twin, consent.id)).body.code).toBe("consent_mismatch")
    await ok(
      store.shopper.post(`/store/carts/${cart.id}/line-items/${cart.items[0].id}`, { quantity: 2 }),
    )
    await store.newSession(cart, "pp_first-data_check")
    expect((await debit(cart, consent.id)).body.code).toBe("consent_mismatch")
    expect(await money.calls()).toEqual([])
  })

  test("needs valid numbers, a US address, a check session and the merchant's name", async () => {
    const cart = await checkCart()
    expect((await debit(cart, "a", { routing: "021000022" })).body.errors).toMatchObject([
      { field: "first_data.check.routing" },
    ])
    expect((await debit(cart, "a", { account_type: "joint" })).body.errors).toMatchObject([
      { field: "first_data.check.account_type" },
    ])
    expect((await store.pay(cart)).body.code).toBe("wrong_provider")
    const abroad = await checkCart({
      billing: { country_code: "ca", province: "ON", postal_code: "M5V 2T6" },
    })
    expect((await askConsent(abroad)).body.code).toBe("us_address_required")
    await store.configure({ trading_name: "" })
    expect((await askConsent(cart)).body.code).toBe("not_configured")
    expect((await money.checkout({ cart_id: cart.id })).methods).toEqual(["card"])
  })

  test("that is declined gives the shopper TeleCheck's notice word for word", async () => {
    const cart = await checkCart()
    const { error } = await ok(debit(cart, (await consentOf(cart)).id, { account: "4000000002" }))
    expect(error.message).toMatch(
      /^We are sorry that we cannot accept your check at this time\. .*1-877-678-5898.* why this decision was made\.$/,
    )
  })

  test.each(["cancel", "refund"])("is voided by a full %s before settlement", async (how) => {
    const { order, payment } = await placeByCheck()
    await ok(how === "cancel" ? money.cancel(order) : store.refund(payment, payment.amount))
    expect(await money.calls()).toEqual(["VOID"])
    await money.sweep(GRACE)
    expect([await money.inMedusa(order), (await money.atGateway(order)).taken]).toEqual([0, 0])
    expect(await money.entries(order)).toEqual([])
  })

  test("is credited after settlement, or the merchant is told plainly that it cannot be", async () => {
    const { order, payment } = await placeByCheck()
    await store.simulator.settle()
    await store.simulator.behave({ creditChecks: false })
    expect((await store.refund(payment, payment.amount)).body.message).toMatch(
      /will not refund this check/,
    )
    await store.simulator.behave({ creditChecks: true })
    await ok(store.refund(payment, payment.amount))
    expect(await money.calls()).toEqual(["VOID!", "CREDIT!", "VOID!", "CREDIT"])
    expect(await money.inMedusa(order)).toBe(0)
  })

  test("that is returned leaves the order owing, to be paid another way", async () => {
    const { cart, order, payment, row } = await placeByCheck()
    const record = () =>
      store.admin.post(`/admin/first-data/checks/${row.id}/return`, { note: "R01" })
    await ok(record())
    expect((await record()).body.code).toBe("not_submitted")
    const owing = await store.order(order.id)
    expect(owing.payment_status).toBe("not_paid")
    expect(centsOf(owing.summary.pending_difference)).toBe(centsOf(cart.total))
    expect((await store.refund(payment, 1)).status).toBe(400)
    expect(await money.calls()).toEqual([])

    await store.configure({ capture: "automatic" })
    await ok(take(order, "phone", { card: CARD }))
    await money.sweep(GRACE)
    expect((await store.order(order.id)).payment_status).toBe("captured")
    expect(await money.story(order)).toEqual([
      "sale approved",
      "check_return approved",
      "sale approved",
    ])
    expect(await money.entries(order)).toEqual([])
  })
})

test("a purchasing card's fields go with the authorization and the capture", async () => {
  const cart = await store.newCart({ items: { grinder: 1 } })
  const { order } = await ok(
    store.complete(cart, { first_data: { card: CARD, po_number: "PO-7 & 8" } }),
  )
  const [payment] = await money.payments(order)
  await ok(store.capture(payment, payment.amount))
  for (const ordertype of ["PREAUTH", "POSTAUTH"]) {
    expect(await money.lastRequest(ordertype)).toMatchObject({
      transactiondetails: {
        ponumber: "PO-7 & 8",
        invoice_number: String(order.display_id),
        taxexempt: "N",
      },
      payment: { tax: "8.25" },
    })
  }
})

test("3-D Secure values are passed on, and the gateway's answer to them is kept", async () => {
  const cavv = "AAABBJg0VhI0VniQEjRWAAAAAAA="
  const { order } = await store.placeOrder({
    card: { cavv, eci: "05", xid: "MDAwMDAwMDAwMDAwMDAwMzIyNzY=" },
  })
  expect((await money.lastRequest("PREAUTH")).creditcard.eci).toBe("05")
  expect((await store.ledger({ order_id: order.id }))[0].auth_response).toEqual(expect.any(String))
  expect(await store.database.tablesContaining(cavv)).toEqual([])
})

describe("an admin, on a draft order", () => {
  async function newDraft() {
    const { regions } = await ok(store.admin.get("/admin/regions"))
    const items = [{ variant_id: await store.variantId("guide"), quantity: 2 }]
    const body = {
      email: "caller@example.com",
      region_id: regions[0].id,
      shipping_address: ADDRESS,
      billing_address: ADDRESS,
      items,
    }
    return (await ok(store.admin.post("/admin/draft-orders", body))).draft_order
  }

  test.each([
    ["phone", { card: { ...CARD, code: undefined } }, "MOTO", "UNSPECIFIED"],
    ["mail", { card: CARD }, "MOTO", "UNSPECIFIED"],
    [
      "counter",
      { card: { track: `%B4012888888881881^DOE/JANE^${CARD.exp_year % 100}03101?` } },
      "RETAIL",
      "POS",
    ],
  ])(
    "takes a card by %s, which can be captured and refunded",
    async (channel, tender, transactionorigin, terminaltype) => {
      const draft = await newDraft()
      expect(await dueOn(draft)).toMatchObject({ amount: "21.65", methods: ["card", "check"] })
      const replies = await Promise.all([
        take(draft, channel, tender),
        take(draft, channel, tender),
      ])
      expect(replies.map(({ status }) => status).sort()).toEqual([200, 400])
      const { transactiondetails } = await money.lastRequest("PREAUTH")
      expect(transactiondetails).toEqual({
        oid: expect.any(String),
        transactionorigin,
        terminaltype,
      })
      expect((await dueOn(draft)).amount).toBe("0.00")

      await ok(store.admin.post(`/admin/draft-orders/${draft.id}/convert-to-order`))
      const [payment] = await money.payments(draft)
      await ok(store.capture(payment, payment.amount))
      await ok(store.refund(payment, 1.65))
      expect(await money.atGateway(draft)).toEqual({ held: 0, taken: 2000 })
    },
  )

  test("takes a check by phone with the telephone wording", async () => {
    const draft = await newDraft()
    const consentFor = async (channel) =>
      (
        await ok(
          store.admin.get(`/admin/first-data/orders/${draft.id}/check-consent?channel=${channel}`),
        )
      ).consent
    const consent = await consentFor("phone")
    expect(consent.text).toMatch(/Jane Doe authorizes .* \$21\.65 .* to revoke .* yes or no/)
    const written = await consentFor("mail")
    expect((await take(draft, "phone", { check: CHECK, consent_id: written.id })).body.code).toBe(
      "consent_mismatch",
    )
    await ok(take(draft, "phone", { check: CHECK, consent_id: consent.id }))
    expect((await money.lastRequest("SALE")).transactiondetails.transactionorigin).toBe("TELEPHONE")
    expect(centsOf((await store.order(draft.id)).summary.pending_difference)).toBe(0)
  })

  test("enters a phone approval only after the bank asked for a call", async () => {
    const draft = await newDraft()
    const card = { ...CARD, number: "4000000000000051" }
    const level2 = { po_number: "7", invoice_number: "INV-1" }
    const force = () =>
      take(draft, "phone", { card, phone_approval: "A12 345", ...level2 }, { tax_exempt: true })
    expect((await force()).body.code).toBe("no_referral")
    expect((await take(draft, "phone", { card })).body).toMatchObject({ code: "call_voice_center" })
    await ok(force())
    expect((await money.lastRequest("POSTAUTH")).transactiondetails).toMatchObject({
      reference_number: "NEWA12345",
      invoice_number: "INV-1",
      taxexempt: "Y",
    })
    const [payment] = await money.payments(draft)
    await ok(store.refund(payment, 1.65))
    await money.sweep(GRACE)
    expect([await money.inMedusa(draft), (await money.atGateway(draft)).taken]).toEqual([
      2000, 2000,
    ])
    expect(await money.entries(draft)).toEqual([])
  })

  test("leaves the order to the customer, who pays its collection under the shopper's rules", async () => {
    const draft = await newDraft()
    const made = await ok(
      store.admin.post("/admin/payment-collections", { order_id: draft.id, amount: 21.65 }),
    )
    const { id } = made.payment_collection
    const pay = (card) =>
      store.shopper.post(`/store/first-data/payment-collections/${id}/pay`, {
        first_data: { card: { ...CARD, ...card } },
      })
    expect(await money.checkout({ payment_collection_id: id })).toMatchObject({
      status: "open",
      amount: "21.65",
    })
    expect((await pay({ number: DECLINED_CARD })).status).toBe(422)
    expect((await pay({ code: "999" })).status).toBe(422)
    expect(await ok(pay({}))).toEqual({
      type: "order",
      order: { id: draft.id, display_id: draft.display_id },
    })
    expect(await money.atGateway(draft)).toEqual({ held: 2165, taken: 0 })
  })

  test("must be logged in, and can swipe only at the counter", async () => {
    const path = "/admin/first-data/orders/order_none/payments"
    expect((await store.anonymous.post(path, {})).status).toBe(401)
    const swiped = await take({ id: "order_none" }, "phone", {
      card: { track: ";4012888888881881=3103101?" },
    })
    expect(swiped.body.errors).toMatchObject([{ field: "first_data.card.track" }])
    expect((await store.admin.post(path, '{"a":x4012888888881881}')).status).toBe(400)
    expect((await take({ id: "order_none" }, "phone", { card: CARD })).status).toBe(404)
  })
})

test("no account, licence or swiped number is in a table, the log or a reply", async () => {
  await placeByCheck()
  for (const secret of [CHECK.account, CHECK.routing, CHECK.license_number, "4012888888881881"]) {
    expect(await store.database.tablesContaining(secret)).toEqual([])
    expect(store.log()).not.toContain(secret)
    expect(store.replies.filter((reply) => reply.includes(secret))).toEqual([])
  }
})
