// What src/internals relies on, asked of a running Medusa.
import { ok } from "./support"
import { centsOf, useMoneyStore } from "./support/money"
import { useOwnCode } from "./support/own-code"

const own = useOwnCode()
const { store, money } = useMoneyStore({ env: own.env })

test("the generated methods, the credit-line workflow and the links are there", async () => {
  const warning = await own.run(async ({ container, source }) =>
    source("internals").compatibilityWarning(container, "2.99.0"),
  )
  expect(warning).toMatch(/this is 2\.99\.0\. All that could be checked at start is there/)
})

test("an untested version that lacks one is told which, and a tested one nothing", async () => {
  const warning = await own.run(async ({ container, source }) => {
    const resolve = (name) => (name === "order" ? {} : container.resolve(name))
    return source("internals").compatibilityWarning({ resolve }, "3.0.0")
  })
  expect(warning).toMatch(/It lacks order\.updateOrderTransactions\(\), so payments may fail/)
  expect((await ok(store.admin.get("/admin/first-data/settings"))).version_warning).toBeNull()
})

test("the system provider has the id that we know it by", async () => {
  const { payment_providers } = await ok(store.admin.get("/admin/payments/payment-providers"))
  const id = await own.run(async ({ source }) => source("internals").SYSTEM_PROVIDER_ID)
  expect(payment_providers.map((provider) => provider.id)).toContain(id)
})

test("Medusa holds cartLock() while it completes a cart", async () => {
  const cart = await store.newCart()
  await store.simulator.fault("stall", "PREAUTH")
  const paying = store.pay(cart)
  await money.untilReceived("PREAUTH")
  const acquiring = own.run(
    async ({ container, source }, id) =>
      container.resolve("locking").acquire(source("internals").cartLock(id), { ownerId: "test" }),
    cart.id,
  )
  await expect(acquiring).rejects.toThrow(/Failed to acquire lock/)
  await store.simulator.release()
  await ok(paying)
})

test("a transaction moved to the order's version leaves its summary when it is deleted", async () => {
  const { order, payment } = await store.placeOrder({ items: { mug: 2 } })
  await ok(store.capture(payment, payment.amount))
  await ok(money.edit(order, 1))
  await own.run(async ({ container, source }, id) => {
    const order = await source("payments/medusa").readOrder(container.cradle, id)
    await source("payments/medusa/corrections").unbook(container.cradle, order, order.transactions)
  }, order.id)
  expect(centsOf((await store.order(order.id)).summary.transaction_total)).toBe(0)
})

test("a request's context reaches no subscriber, and no timer that outlives it", async () => {
  const seen = await own.run(async ({ container, source }) => {
    const { withPaymentRequest, withoutGateway, paymentRequestFor, isGatewayAllowed } =
      source("payments/medusa/context")
    const bus = container.resolve("event_bus")
    const sees = () => Boolean(paymentRequestFor("cart_1")) || !isGatewayAllowed("cart_1")
    let hear
    bus.subscribe("probe", async () => hear(sees()))
    const heard = (emit) => new Promise((resolve) => emit((hear = resolve)))

    const probe = async () => ({
      itself: sees(),
      subscriber: await heard(() => bus.emit({ name: "probe", data: {} })),
      workflowSubscriber: await heard(async () => {
        await bus.emit({ name: "probe", data: {}, metadata: { eventGroupId: "group" } })
        await bus.releaseGroupedEvents("group")
      }),
      timer: new Promise((resolve) => setTimeout(() => resolve(sees()), 1)),
    })
    const paying = await withPaymentRequest(container.cradle, { payableId: "cart_1" }, probe)
    const recording = await withoutGateway(
      container.cradle,
      { opening: { scope: "cart_1" } },
      probe,
    )
    return Promise.all(
      [paying, recording].map(async (each) => ({ ...each, timer: await each.timer })),
    )
  })
  const expected = { itself: true, subscriber: false, workflowSubscriber: false, timer: false }
  expect(seen).toEqual([expected, expected])
})
