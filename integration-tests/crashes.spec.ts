import { describeWithRedis, eventually, ok, type TestServer } from "./support"
import { centsOf, GRACE, useMoneyStore } from "./support/money"

describeWithRedis("two servers on one Postgres and one Redis", () => {
  const { store, money } = useMoneyStore({ redis: true })
  let other: TestServer
  beforeAll(async () => {
    other = await store.addServer()
  })

  const onBoth = (send: (server: TestServer) => Promise<{ status: number }>) =>
    Promise.all([store, other, store, other].map(send))

  async function expectAgreed(order, cents) {
    await money.sweep(GRACE)
    expect(await money.entries(order)).toEqual([])
    expect((await money.atGateway(order)).taken).toBe(cents)
    expect(await money.inMedusa(order)).toBe(cents)
    expect(centsOf((await store.order(order.id)).summary.transaction_total)).toBe(cents)
  }

  test("move money once for a cart, a capture and a refund sent to both", async () => {
    const cart = await store.newCart({ items: { mug: 2 } })
    await store.simulator.behave({ latencyMs: 1500 })
    await onBoth((server) => server.pay(cart))
    const [order, ...more] = await money.ordersOf(cart)
    expect(more).toEqual([])
    const [payment] = await money.payments(order)
    await onBoth((server) => server.capture(payment, 10))
    await onBoth((server) => server.refund(payment, 2))
    expect(await money.calls()).toEqual(["PREAUTH", "POSTAUTH", "CREDIT"])
    await expectAgreed(order, 800)
  })

  describe("when one is killed", () => {
    /** Redis would keep the dead server's locks for two minutes, and it has a clock of its own. */
    async function restart() {
      await other.kill()
      await store.dropLocks()
      // This drops a stalled request, which releasing it would book.
      await store.simulator.stop()
      await store.simulator.resume()
      await other.restart()
    }

    /** Kills the server while the gateway has the request, booked or not. */
    async function killDuring(ordertype, booked, send) {
      await money.calls()
      await store.simulator.fault("stall", ordertype, { booked })
      const lost = send().catch(() => "lost")
      await money.untilReceived(ordertype)
      await restart()
      expect(await lost).toBe("lost")
      await money.calls()
    }

    /** Kills the server while it waits to write its ledger row. */
    async function killBeforeSending(send) {
      await money.calls()
      await store.sql("begin; lock table first_data_transaction in share mode")
      const lost = send().catch(() => "lost")
      const waiting =
        "select pid from pg_locks where not granted and relation = 'first_data_transaction'::regclass"
      // The scheduled jobs can wait for the table too, but they only update it.
      const inserting = `select from pg_stat_activity where pid in (${waiting}) and query like 'insert%'`
      await eventually(async () => {
        await store.sql("select pg_stat_clear_snapshot()")
        return (await store.sql(inserting)).length > 0
      })
      await other.kill()
      await store.sql(`select pg_terminate_backend(pid) from (${waiting}) as waiting; commit`)
      await restart()
      expect(await lost).toBe("lost")
      expect(await money.calls()).toEqual([])
    }

    test("before it sends an authorization, the unpaid order is listed and can still be paid", async () => {
      const cart = await store.newCart()
      await killBeforeSending(() => other.pay(cart))
      await money.sweep(GRACE)
      expect(await money.kinds(cart)).toEqual(["order_without_payment"])
      expect((await money.checkout({ cart_id: cart.id })).status).toBe("open")
      expect((await store.complete(cart)).body.code).toBe("tender_missing")

      const { order } = await ok(store.pay(cart))
      await money.sweep()
      expect(await money.announcements(order)).toBe(1)
      expect(await money.calls()).toEqual(["PREAUTH"])
      expect(await money.entries(cart)).toEqual([])
    })

    test("after a Sale was booked, nothing more is captured, and the Sale is voided", async () => {
      await store.configure({ capture: "automatic" })
      const cart = await store.newCart()
      await killDuring("SALE", true, () => other.pay(cart))
      expect((await store.pay(cart)).body.type).not.toBe("order")
      expect(await money.calls()).toEqual([])

      await money.sweep(GRACE)
      expect(await money.kinds(cart, "settled")).toEqual(["interrupted"])
      const { order } = await ok(store.pay(cart))
      expect(await money.calls()).toEqual(["VOID", "SALE"])
      await expectAgreed(order, centsOf(cart.total))
    })

    test("before it sends a capture, Medusa's capture is listed as never sent", async () => {
      const { order, payment } = await store.placeOrder()
      await killBeforeSending(() => other.capture(payment, payment.amount))
      await money.sweep(GRACE)
      const [entry] = await money.entries(order)
      expect(entry.kind).toBe("never_sent")
      await ok(money.answer(entry, "remove"))
      await ok(store.capture(payment, 10))
      await expectAgreed(order, 1000)
    })

    test.each([
      [true, "went_through"],
      [false, "did_not"],
    ])(
      "during a capture and a refund (booked: %s), the answer %s puts Medusa right",
      async (booked, action) => {
        const { cart, order, payment } = await store.placeOrder()
        const total = centsOf(cart.total)
        async function answerFor(repeat) {
          await repeat()
          await money.sweep(GRACE)
          const [entry] = await money.entries(order)
          expect(entry.kind).toBe("interrupted")
          await ok(money.answer(entry, action))
          expect(await money.calls()).toEqual([])
        }

        await killDuring("POSTAUTH", booked, () => other.capture(payment, payment.amount))
        await answerFor(() => store.capture(payment, payment.amount))
        if (!booked) await ok(store.capture(payment, payment.amount))
        await expectAgreed(order, total)
        expect((await store.order(order.id)).payment_status).toBe("captured")

        await killDuring("CREDIT", booked, () => other.refund(payment, 5))
        await answerFor(() => store.refund(payment, 5))
        await expectAgreed(order, booked ? total - 500 : total)
      },
    )
  })
})

describe("a database that goes down", () => {
  const { store, money } = useMoneyStore()

  /** Requests wait a minute for the database, so the server is ended before it comes back. */
  async function recover() {
    await store.kill()
    await store.database.restore()
    await store.restart()
  }

  test("lets no money call out", async () => {
    const { payment } = await store.placeOrder()
    const cart = await store.newCart()
    await money.calls()
    await store.database.cut()
    const signal = AbortSignal.timeout(4000)
    const replies = await Promise.allSettled([
      store.pay(cart, {}, { signal }),
      store.admin.post(`/admin/payments/${payment.id}/capture`, {}, { signal }),
    ])
    await recover()
    expect(
      replies.filter((each) => each.status === "fulfilled" && each.value.status < 400),
    ).toEqual([])
    expect(await money.calls()).toEqual([])
  })

  test("lets none out when only the ledger cannot be written", async () => {
    const cart = await store.newCart()
    await store.sql(
      "alter table first_data_transaction add constraint full_disk check (false) not valid",
    )
    const reply = await store.pay(cart)
    await store.sql("alter table first_data_transaction drop constraint full_disk")
    expect(reply.body.type).not.toBe("order")
    expect(await money.calls()).toEqual([])
  })

  test("after the gateway approved leaves the payment on the list", async () => {
    const { order, payment } = await store.placeOrder()
    await store.simulator.behave({ latencyMs: 1500 })
    const lost = store.capture(payment, 10).catch(() => "lost")
    await money.untilReceived("POSTAUTH")
    await store.database.cut()
    await eventually(() => /answered "approved" to the postauth/.test(store.log()))
    await recover()
    await lost

    await money.sweep(GRACE)
    const [entry] = await money.entries(order)
    expect(entry).toMatchObject({ kind: "interrupted", amount: "10.00" })
    await ok(money.answer(entry, "went_through"))
    expect(await money.inMedusa(order)).toBe(1000)
    expect(await money.entries(order)).toEqual([])
  })
})
