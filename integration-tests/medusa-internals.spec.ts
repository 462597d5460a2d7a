// What src/internals relies on, asked of a running Medusa.
import { idsMadeBetween, isLockTaken, timeOfId } from "../src/internals"
import { CARD, ok } from "./support"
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
  expect(isLockTaken(await acquiring.catch((error) => error))).toBe(true)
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
      { initial: { scope: "cart_1" } },
      probe,
    )
    return Promise.all(
      [paying, recording].map(async (each) => ({ ...each, timer: await each.timer })),
    )
  })
  const expected = { itself: true, subscriber: false, workflowSubscriber: false, timer: false }
  expect(seen).toEqual([expected, expected])
})

test("the ids of orders, captures and refunds tell when they were made", async () => {
  const from = money.now()
  const { payment } = await store.placeOrder()
  await ok(store.capture(payment))
  await ok(store.refund(payment, 1))
  for (const entity of ["order", "capture", "refund"]) {
    const { $gte, $lt } = idsMadeBetween(entity, from, money.now())
    const found = await store.sql(`select * from "${entity}" where id >= $1 and id < $2`, [
      $gte,
      $lt,
    ])
    expect(found).toHaveLength(1)
    expect(Math.abs(timeOfId(found[0].id) - found[0].created_at)).toBeLessThan(5000)
  }
})

test("a reply can be held, whether the route or the error handler sends it", async () => {
  const { order } = await store.placeOrder({ items: { mug: 2 } })
  const markDue = () =>
    store.sql("update first_data_transaction set review_at = '2000-01-01' where order_id = $1", [
      order.id,
    ])
  const stillDue = "select from first_data_transaction where review_at = '2000-01-01'"
  // Only the guard's work after the route, with the reply in hand, clears the mark.
  for (const [body, status] of [
    [{ order_id: order.id }, 200],
    [{ order_id: order.id }, 400],
  ]) {
    await markDue()
    expect((await store.admin.post("/admin/order-edits", body)).status).toBe(status)
    expect(await store.sql(stillDue)).toEqual([])
  }
})

test("a middleware without methods runs before Medusa's validators", async () => {
  const { payment_collection } = await store.newCart()
  const path = `/store/payment-collections/${payment_collection.id}/payment-sessions`
  const { body } = await store.shopper.post(path, { provider_id: "pp_first-data_card", card: CARD })
  expect(body.code).toBe("tender_in_session")
})

describe("a canceled collection's hold", () => {
  test("moves to the collection that an edit makes, however long the edit takes", async () => {
    const { order } = await store.placeOrder({ items: { mug: 2 } })
    await store.sql(`
      create function backdate() returns trigger language plpgsql as
        $$ begin new.created_at = new.created_at - interval '1 hour'; return new; end $$;
      create trigger backdate before insert on payment_collection for each row execute function backdate()`)
    const edited = await money.edit(order, 1)
    await store.sql("drop function backdate cascade")
    expect(edited.status).toBe(200)
    expect(await money.calls()).toEqual(["PREAUTH"])
    expect((await money.payments(order)).filter((each) => !each.canceled_at)).toHaveLength(1)
  })

  test("is voided if the only newer collection is for a remainder", async () => {
    const { order, payment } = await store.placeOrder()
    await ok(store.admin.post("/admin/payment-collections", { order_id: order.id, amount: 1 }))
    const { payment_collection_id } = payment
    await own.run(
      async ({ container }, input) => {
        await container.resolve("workflows").run("cancel-payment-collection", { input })
      },
      { payment_collection_id },
    )
    expect(await money.calls()).toEqual(["PREAUTH", "VOID"])
  })
})
