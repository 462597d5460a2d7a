import { describeWithRedis, ok, useStore } from "../support"
import { countCalls, moveTo, PLACES, startAfresh } from "./support"

describeWithRedis("two servers with Medusa's caching module", () => {
  const store = useStore({ redis: true })

  it("share the gateway's answers, and drop them together when the settings change", async () => {
    const other = await store.addServer()
    const calls = await countCalls(store)
    const { total } = await store.newCart({ provider: null })
    expect((await other.newCart({ provider: null })).total).toBe(total)
    expect(await calls()).toEqual({ tax: 1, shipping: 1 })

    await ok(store.simulator.control.post("/rules", { fulltax: "TX 10" }))
    await startAfresh(store)
    expect((await other.newCart({ provider: null })).tax_total).toBe(1.299)
    expect((await store.newCart({ provider: null })).tax_total).toBe(1.299)
    expect(await calls()).toEqual({ tax: 2, shipping: 2 })
  })
})

describe("a store with no account yet", () => {
  const store = useStore({ configured: false })

  it("lists products and takes carts, gives no tax or shipping away, and can price from its own files", async () => {
    const cart = await store.newCart({ address: null, provider: null })
    await ok(store.shopper.get(`/store/products?region_id=${cart.region_id}&country_code=us`))
    const { status, body } = await moveTo(store, cart, PLACES.austin)
    expect([status, body.code]).toEqual([400, "tax_unavailable"])
    expect(body.message).not.toContain("store number")
    expect(store.log()).toContain("no store number")

    await ok(moveTo(store, cart, { postal_code: "" }))
    await expect(store.chooseShipping(cart, "Ground")).rejects.toThrow("shipping_unavailable")

    await store.configure({ shipping_source: "rule_files", tax_source: "rule_files" })
    await ok(moveTo(store, cart, PLACES.austin))
    expect((await store.chooseShipping(cart, "Ground")).total).toBe(20.561675)
    await store.configure({ fulltax: "TX 10" })
    expect((await store.newSession(cart, "pp_system_default")).amount).toBe(20.789)
    expect((await ok(store.complete(cart))).order.total).toBe(20.789)
    expect(await store.simulator.transactions()).toEqual([])
  })
})
