import { ADDRESS, eventually, gatewayUse, ok, type Json } from "../support"
import {
  addItem,
  addProduct,
  countCalls,
  moveTo,
  optionNamed,
  PLACES,
  useQuoteStore,
} from "./support"
import { quote, setQuantity, startAfresh } from "./support"

describe("carts priced by our providers", () => {
  const start = new Date()
  const store = useQuoteStore()

  const priceOf = async (cart: Json, name: string, data?: object) =>
    (await ok(quote(store, cart, name, data))).shipping_option.amount
  const bare = { shipping: null, provider: null }

  describe("a checkout", () => {
    it("authorizes items plus the gateway's shipping and tax, with one call for each", async () => {
      const calls = await countCalls(store)
      const cart = await store.newCart({ items: { beans: 3 }, address: null, ...bare })
      await ok(moveTo(store, cart, PLACES.manhattan))
      expect(await priceOf(cart, "Ground")).toBe(11)
      await store.chooseShipping(cart, "Ground")
      await ok(store.shopper.post(`/store/carts/${cart.id}`, { email: "other@example.com" }))
      await ok(store.shopper.post(`/store/carts/${cart.id}/taxes`))
      await store.newSession(cart)
      expect((await ok(store.pay(cart))).type).toBe("order")

      // 80.97 of beans, 11.00 for 5.95 lb, and 7.19 at 8.875%.
      expect((await store.simulator.transactions()).at(-1)).toMatchObject({
        ordertype: "PREAUTH",
        chargetotal: "99.16",
        approved: true,
      })
      expect(await calls()).toEqual({ tax: 1, shipping: 1 })
    })

    it("connects ahead for the quotes that a change may need, and closes what goes unused", async () => {
      const cart = await store.newCart({ provider: null })
      const useOf = (address: object) => gatewayUse(store, () => ok(moveTo(store, cart, address)))
      expect(await useOf(PLACES.miami)).toEqual({ connections: 2, requests: 2 })
      expect(await useOf(PLACES.austin)).toEqual({ connections: 0, requests: 0 })
      const useOfQuantity = (count) => gatewayUse(store, () => ok(setQuantity(store, cart, count)))
      expect(await useOfQuantity(2)).toEqual({ connections: 1, requests: 1 })
      expect(await useOfQuantity(1)).toEqual({ connections: 1, requests: 0 })
      await startAfresh(store, { shipping_source: "rule_files", tax_source: "rule_files" })
      expect(await useOf(PLACES.miami)).toEqual({ connections: 0, requests: 0 })
    })

    it("asks for a new address's shipping without waiting for its tax", async () => {
      const cart = await store.newCart({ provider: null })
      const calls = await countCalls(store)
      await store.simulator.fault("stall", "CALCTAX")
      const moving = moveTo(store, cart, PLACES.miami)
      await eventually(async () => expect(await calls()).toEqual({ tax: 1, shipping: 1 }))
      await store.simulator.release()
      await ok(moving)
      expect(await calls()).toEqual({ tax: 1, shipping: 1 })
    })

    it("joins carts that ask the same at once, and asks again after settings change", async () => {
      const carts = await Promise.all(
        [1, 2, 3].map(() => store.newCart({ address: null, ...bare })),
      )
      await store.simulator.behave({ latencyMs: 500 })
      const calls = await countCalls(store)
      await Promise.all(carts.map((cart) => ok(moveTo(store, cart, PLACES.provo))))
      await Promise.all(carts.map((cart) => priceOf(cart, "Ground")))
      expect(await calls()).toEqual({ tax: 1, shipping: 1 })

      await startAfresh(store)
      await priceOf(carts[0], "Ground")
      expect(await calls()).toEqual({ tax: 1, shipping: 2 })
    })
  })

  describe("shipping", () => {
    it("offers the merchant's carriers, beside Medusa's manual provider", async () => {
      const path = "/admin/fulfillment-providers"
      const { fulfillment_providers } = await ok(store.admin.get(path))
      expect(fulfillment_providers).toEqual(
        expect.arrayContaining([
          expect.objectContaining({ id: "manual_manual", is_enabled: true }),
        ]),
      )
      const listed = await ok(store.admin.get(`${path}/first-data_calcshipping/options`))
      expect(listed.fulfillment_options).toEqual([
        { id: "carrier-1", name: "Ground", carrier: 1 },
        { id: "carrier-1-return", name: "Ground", carrier: 1, is_return: true },
        { id: "carrier-2", name: "Overnight", carrier: 2 },
        { id: "carrier-2-return", name: "Overnight", carrier: 2, is_return: true },
      ])
    })

    it("lets an option be edited, but not lose its carrier", async () => {
      const path = `/admin/shipping-options/${(await optionNamed(store, "Overnight")).id}`
      await ok(store.admin.post(path, { name: "Overnight" }))
      const reply = await store.admin.post(path, { data: { carrier: "fast" } })
      expect([reply.status, reply.body.message]).toEqual([400, expect.stringMatching(/no carrier/)])
    })

    it("charges what it quoted, whatever data the shopper sends", async () => {
      const cart = await store.newCart({
        items: { grinder: 1, guide: 9 },
        promo: "SAVE10",
        ...bare,
      })
      expect(await priceOf(cart, "Overnight", { carrier: 1 })).toBe(38)
      const option_id = (await optionNamed(store, "Overnight")).id
      const path = `/store/carts/${cart.id}/shipping-methods`
      const chosen = await ok(store.shopper.post(path, { option_id, data: { carrier: 1 } }))
      expect(chosen.cart.shipping_total).toBe(38)
      const { shipping } = (await store.simulator.requests()).at(-1)
      expect(shipping).toEqual({
        carrier: "2",
        country: "US",
        state: "TX",
        items: "1",
        total: "100.00",
        weight: "6.613868",
      })
    })

    it("follows the cart's weight and address, and the amount to pay follows it", async () => {
      const cart = await store.newCart()
      expect(cart.shipping_total).toBe(6.5)
      expect((await ok(setQuantity(store, cart, 6))).cart.shipping_total).toBe(11)
      expect((await ok(addItem(store, cart, "espresso-machine"))).cart.shipping_total).toBe(19)
      const moved = (await ok(moveTo(store, cart, PLACES.anchorage))).cart
      expect(moved).toMatchObject({ shipping_total: 45, tax_total: 0, total: 771.94 })
      expect(moved.payment_collection.amount).toBe(771.94)
    })

    it("weighs by the product, else by the default, and offers nothing with no weight", async () => {
      const heavy = await addProduct(store, { weight: 3000 })
      expect((await store.newCart({ items: { [heavy]: 1 }, provider: null })).shipping_total).toBe(
        11,
      )

      const cart = await store.newCart({ items: { [await addProduct(store)]: 2 }, ...bare })
      expect(await priceOf(cart, "Ground")).toBeUndefined()
      expect(store.log()).toContain("The items have no weight")
      await store.configure({ default_weight: 5000 })
      expect(await priceOf(cart, "Ground")).toBe(19)
    })

    it("is unavailable without an address, and asks nothing", async () => {
      const calls = await countCalls(store)
      const cart = await store.newCart({ address: null, ...bare })
      expect(await priceOf(cart, "Ground")).toBeUndefined()
      await expect(store.chooseShipping(cart, "Ground")).rejects.toThrow("do not have a price")
      await ok(setQuantity(store, cart, 2))
      expect(await calls()).toEqual({ tax: 0, shipping: 0 })
    })

    it("leaves the cart when the new address has no rate", async () => {
      const cart = await store.newCart({ provider: null })
      const moved = await ok(moveTo(store, cart, { province: "PR", postal_code: "00901" }))
      expect(moved.cart.shipping_methods).toEqual([])
      expect(await priceOf(cart, "Ground")).toBeUndefined()
    })
  })

  describe("tax", () => {
    const ratesOf = (lines: Json[]) =>
      lines.map((line) => line.tax_lines.map((tax: Json) => tax.rate))

    it("taxes shipping only in the states named", async () => {
      await store.configure({ shipping_taxed_states: ["NY"] })
      const cart = await store.newCart({ provider: null })
      expect([ratesOf(cart.items), ratesOf(cart.shipping_methods)]).toEqual([[[8.25]], [[0]]])
      const moved = (await ok(moveTo(store, cart, PLACES.manhattan))).cart
      expect([ratesOf(moved.items), ratesOf(moved.shipping_methods)]).toEqual([
        [[8.875]],
        [[8.875]],
      ])
    })

    it("exempts product types", async () => {
      const { product_type } = await ok(store.admin.post("/admin/product-types", { value: "Food" }))
      const food = await addProduct(store, { type_id: product_type.id })
      await store.configure({ tax_exempt_product_type_ids: [product_type.id] })
      const cart = await store.newCart({ items: { [food]: 1, grinder: 1 }, ...bare })
      expect(cart.tax_total).toBe(8.25)
      expect((await ok(addItem(store, cart, food))).cart.tax_total).toBe(8.25)
    })

    it("exempts customer groups, shipping included", async () => {
      const customer = await store.newCustomer()
      const groups = "/admin/customer-groups"
      const { id } = (await ok(store.admin.post(groups, { name: "Resellers" }))).customer_group
      await ok(store.admin.post(`${groups}/${id}/customers`, { add: [customer.id] }))
      await store.configure({ tax_exempt_customer_group_ids: [id], shipping_taxed_states: ["TX"] })
      const cart = await store.newCart({ customer, provider: null })
      expect((await ok(addItem(store, cart, "kettle"))).cart.tax_total).toBe(0)
      expect((await store.newCart(bare)).tax_total).toBeGreaterThan(0)
    })

    it("uses Medusa's rates for listings and unfinished addresses, and calls nothing", async () => {
      const [rate] = (await ok(store.admin.get("/admin/tax-rates"))).tax_rates
      await ok(store.admin.post(`/admin/tax-rates/${rate.id}`, { rate: 5 }))
      try {
        const calls = await countCalls(store)
        const cart = await store.newCart({ address: { postal_code: "" }, ...bare })
        expect(ratesOf(cart.items)).toEqual([[5]])
        const search = `handle=grinder&region_id=${cart.region_id}&country_code=us&province=tx`
        const { products } = await ok(store.shopper.get(`/store/products?${search}`))
        expect(products[0].variants[0].calculated_price.calculated_amount_with_tax).toBe(105)
        expect(await calls()).toEqual({ tax: 0, shipping: 0 })
      } finally {
        await ok(store.admin.post(`/admin/tax-rates/${rate.id}`, { rate: 0 }))
      }
    })

    it.each([
      [{ postal_code: "10001" }, /Check the ZIP code/],
      [{ postal_code: "787" }, /Check the ZIP code/],
      [{ province: "Texsa" }, /Check the state/],
    ])("tells the shopper what is wrong with %j, and keeps the cart", async (address, message) => {
      const cart = await store.newCart(bare)
      const reply = await moveTo(store, cart, address)
      expect([reply.status, reply.body.message]).toEqual([400, expect.stringMatching(message)])
      expect(await store.cart(cart.id)).toMatchObject({
        total: cart.total,
        shipping_address: { province: ADDRESS.province, postal_code: ADDRESS.postal_code },
      })
    })
  })

  // Here, because this store runs jobs and has by now been up for about a minute.
  test("the scheduled check runs by itself", async () => {
    const sinceStart = "select checked_until > $1 as has_run from first_data_settings"
    const hasRun = async () =>
      expect(await store.sql(sinceStart, [start])).toEqual([{ has_run: true }])
    await eventually(hasRun, 70_000)
  })
})
