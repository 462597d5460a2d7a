import { ok } from "../support"
import { centsOf, GRACE, useMoneyStore } from "../support/money"

/** A store with both accounts, whose cards go to Clover. */
export function useCloverStore(setup = {}) {
  const { store, money } = useMoneyStore(setup)
  beforeEach(() => store.configure({ card_gateway: "clover" }))

  const pay = async (cart, card?, server = store) =>
    server.complete(cart, { first_data: { token: await store.simulator.token(card) } })

  async function place({ captured = false, card = {} } = {}) {
    const cart = await store.newCart({ items: { beans: 2 } })
    const order = await store.order((await ok(pay(cart, card))).order.id)
    const [payment] = await money.payments(order)
    if (captured) await ok(store.capture(payment))
    await money.calls()
    return { cart, order, payment }
  }

  /** Moves the store's clock and Clover's, and runs the scheduled check. */
  async function sweep(ms = 0) {
    await money.travel(ms)
    await ok(store.simulator.control.post("/clock", { now: money.now().toISOString() }))
    await money.sweep()
  }
  beforeEach(() => store.simulator.control.post("/clock", { now: money.now().toISOString() }))

  async function expectAgreed(order, cents) {
    await sweep(GRACE)
    expect(await money.entries(order)).toEqual([])
    expect((await money.atGateway(order)).taken).toBe(cents)
    expect(await money.inMedusa(order)).toBe(cents)
    expect(centsOf((await store.order(order.id)).summary.transaction_total)).toBe(cents)
  }

  return { store, money, pay, place, sweep, expectAgreed }
}
