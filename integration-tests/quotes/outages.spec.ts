import { eventually, ok, type Json, type Reply } from "../support"
import { countCalls, moveTo, PLACES, quote, setQuantity, useQuoteStore } from "./support"

const BARE = { shipping: null, provider: null }

function expectRefusal({ status, body }: Reply, code: string, message: RegExp): void {
  expect({ status, ...body }).toMatchObject({ status: 400, code })
  expect(body.message).toMatch(message)
}

describe("quotes that fail", () => {
  const store = useQuoteStore()

  describe("with the gateway down", () => {
    it("lists products, and prices from what it knows", async () => {
      const cart = await store.newCart({ provider: null })
      await store.simulator.stop()
      await ok(store.shopper.get(`/store/products?region_id=${cart.region_id}&country_code=us`))
      expect((await store.newCart({ provider: null })).total).toBe(cart.total)
    })

    it("refuses a change that it cannot price, and leaves the cart as it was", async () => {
      const cart = await store.newCart({ provider: null })
      await store.simulator.stop()
      expectRefusal(await setQuantity(store, cart, 9), "shipping_unavailable", /Try again/)
      expectRefusal(await moveTo(store, cart, PLACES.miami), "tax_unavailable", /Try again/)
      expect(await store.cart(cart.id)).toMatchObject({
        total: cart.total,
        items: [{ quantity: 1 }],
        shipping_address: { province: "TX" },
      })
      const cause = /Shipping and tax: .*The change was refused/
      expect(store.log()).toMatch(cause)
      const { notices } = await ok(store.admin.get("/admin/first-data/notices"))
      expect(notices.find(({ code }: Json) => code === "quotes").message).toMatch(cause)
    })

    it.each(["CALCTAX", "CALCSHIPPING"])(
      "prices an address when it is sent again after %s failed",
      async (ordertype) => {
        const cart = await store.newCart({ address: PLACES.anchorage, provider: null })
        await store.simulator.fault("garbage", ordertype)
        expect((await moveTo(store, cart, PLACES.austin)).status).toBe(400)
        const moved = await ok(moveTo(store, cart, PLACES.austin))
        expect(moved.cart).toMatchObject({ shipping_total: 6.5, tax_total: 1.071675 })
      },
    )

    it("leaves a cart without an address if its first could not be taxed", async () => {
      const cart = await store.newCart({ address: null, ...BARE })
      await store.sql("update cart set shipping_address_id = null where id = $1", [cart.id])
      await store.simulator.stop()
      expectRefusal(await moveTo(store, cart, PLACES.miami), "tax_unavailable", /Try again/)
      expect((await store.cart(cart.id)).shipping_address).toBeNull()
    })

    it("prices from the saved rule files if the merchant chose that", async () => {
      await store.configure({ on_outage: "use_rule_files" })
      await store.simulator.stop()
      const cart = await store.newCart({ items: { grinder: 1 }, provider: null })
      expect(cart).toMatchObject({ shipping_total: 11, tax_total: 8.25 })
      const taxLines = "select data from cart_line_item_tax_line where item_id = $1"
      expect(await store.sql(taxLines, [cart.items[0].id])).toEqual([
        { data: { source: "rule_files", place: "TX 78701" } },
      ])
      // The file does not hold municipal rates.
      expectRefusal(await moveTo(store, cart, PLACES.provo), "tax_unavailable", /sales tax/)
    })

    it("stops waiting on a gateway that hangs, and keeps its late answers", async () => {
      const cart = await store.newCart(BARE)
      await store.simulator.fault("stall", "CALCSHIPPING")
      await store.simulator.fault("stall", "CALCSHIPPING")
      const calls = await countCalls(store)
      const replies = await Promise.all(
        ["Ground", "Overnight"].map((name) => quote(store, cart, name)),
      )
      for (const reply of replies) expectRefusal(reply, "shipping_unavailable", /shipping/)
      expectRefusal(await moveTo(store, cart, PLACES.miami), "tax_unavailable", /sales tax/)

      await store.simulator.release()
      await eventually(async () => {
        expect((await ok(quote(store, cart, "Ground"))).shipping_option.amount).toBe(6.5)
      })
      expect(await calls()).toEqual({ tax: 0, shipping: 2 })
    })
  })

  describe("a cart whose address changed without its tax", () => {
    const changeAddress = (cart: Json, { province, postal_code }: Json) =>
      store.sql("update cart_address set province = $2, postal_code = $3 where id = $1", [
        cart.shipping_address.id,
        province,
        postal_code,
      ])

    it("is priced again before it can be paid for", async () => {
      const cart = await store.newCart({ address: PLACES.anchorage })
      await changeAddress(cart, PLACES.austin)
      expectRefusal(await store.pay(cart), "total_changed", /not been charged/)
      await store.newSession(cart)
      expect((await ok(store.pay(cart))).order.total).toBe(20.561675)
    })

    it("is paid for at once if the total stays", async () => {
      const cart = await store.newCart()
      await changeAddress(cart, { province: "TX", postal_code: "75201" })
      expect((await ok(store.pay(cart))).order.total).toBe(cart.total)
    })

    it("cannot be paid for with a ZIP code that the gateway rejects", async () => {
      const cart = await store.newCart({ address: PLACES.anchorage })
      await changeAddress(cart, { province: "NY", postal_code: "99501" })
      expectRefusal(await store.pay(cart), "invalid_tax_address", /ZIP code/)
    })

    it("is taxed if it had no tax lines at all", async () => {
      const cart = await store.newCart()
      await store.sql("delete from cart_line_item_tax_line where item_id = $1", [cart.items[0].id])
      expectRefusal(await store.pay(cart), "total_changed", /Review/)
      expect((await store.cart(cart.id)).tax_total).toBe(cart.tax_total)
    })
  })
})
