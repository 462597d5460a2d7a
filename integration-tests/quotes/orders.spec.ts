import { DEMO_SETTINGS } from "../../demo/store/medusa"
import { ADDRESS, ok, type Json } from "../support"
import { addProduct, optionNamed, PLACES, quote, useQuoteStore } from "./support"

describe("orders priced by our providers", () => {
  const store = useQuoteStore()

  const post = (path: string, body?: object) => ok(store.admin.post(`/admin/${path}`, body))
  const option = async (name: string) => ({
    shipping_option_id: (await optionNamed(store, name)).id,
  })
  const added = (reply: Json): Json[] =>
    (reply.order_preview ?? reply.draft_order_preview).shipping_methods.filter(
      (method: Json) => method.actions?.length,
    )
  const prices = (reply: Json) => added(reply).map(({ amount }) => amount)
  const actionOn = (reply: Json, isItem: (item: Json) => boolean) =>
    reply.order_preview.items.find(isItem).actions[0].id

  /** Four grinders of 6.6 lb each and an espresso machine, of which the grinders have shipped. */
  async function shippedOrder(promo?: string) {
    const { order } = await store.placeOrder({
      items: { grinder: 4, "espresso-machine": 1 },
      promo,
    })
    const grinder = order.items.find((item: Json) => item.product_handle === "grinder")
    const items = [{ id: grinder.id, quantity: 4 }]
    await post(`orders/${order.id}/fulfillments`, { items })
    const [fulfillment] = await fulfillmentsOf(order)
    await post(`orders/${order.id}/fulfillments/${fulfillment.id}/shipments`, { items })
    return { order_id: order.id, id: grinder.id, location_id: fulfillment.location_id }
  }

  async function fulfillmentsOf(order: Json): Promise<Json[]> {
    const path = `/admin/orders/${order.id}?fields=id,*fulfillments`
    return (await ok(store.admin.get(path))).order.fulfillments
  }

  async function draftOrder(address: object, items: object[]): Promise<string> {
    const { regions } = await ok(store.admin.get("/admin/regions"))
    const { draft_order } = await post("draft-orders", {
      email: "shopper@example.com",
      region_id: regions[0].id,
      shipping_address: { ...ADDRESS, ...address },
      items,
    })
    await post(`draft-orders/${draft_order.id}/edit`)
    return `draft-orders/${draft_order.id}/edit`
  }

  describe("an order", () => {
    it("can be fulfilled, and the fulfillment canceled", async () => {
      const { order } = await store.placeOrder({ shipping: "Overnight" })
      const items = [{ id: order.items[0].id, quantity: 1 }]
      await post(`orders/${order.id}/fulfillments`, { items })
      const [fulfillment] = await fulfillmentsOf(order)
      expect(fulfillment).toMatchObject({
        provider_id: "first-data_calcshipping",
        data: { carrier: 2 },
      })
      await post(`orders/${order.id}/fulfillments/${fulfillment.id}/cancel`)
      expect(await fulfillmentsOf(order)).toMatchObject([{ canceled_at: expect.any(String) }])
    })

    it("prices a return by the items that come back, also when they change", async () => {
      const { order_id, id, location_id } = await shippedOrder()
      const path = `returns/${(await post("returns", { order_id, location_id })).return.id}`
      const requested = await post(`${path}/request-items`, { items: [{ id, quantity: 1 }] })
      expect(prices(await post(`${path}/shipping-method`, await option("Return")))).toEqual([11])

      const action = actionOn(requested, (item) => item.id === id)
      await post(`${path}/request-items/${action}`, { quantity: 4 })
      expect(prices(await post(`${path}/request`))).toEqual([19])
      const { shipping_methods } = await store.order(order_id)
      expect(shipping_methods.map(({ amount }: Json) => amount)).toEqual([19, 19])
    })

    it.each([
      ["claims", "claim", { type: "replace" }],
      ["exchanges", "exchange", {}],
    ])("prices both directions of %s", async (resource, name, fields) => {
      const { order_id, id } = await shippedOrder()
      const path = `${resource}/${(await post(resource, { order_id, ...fields }))[name].id}`
      const variant_id = await store.variantId(await addProduct(store, { weight: 1000 }))
      const outbound = await post(`${path}/outbound/items`, {
        items: [{ variant_id, quantity: 1 }],
      })
      const shipped = await post(`${path}/outbound/shipping-method`, await option("Overnight"))
      expect(prices(shipped)).toEqual([24])

      const action = actionOn(outbound, (item) => item.variant_id === variant_id)
      await post(`${path}/outbound/items/${action}`, { quantity: 3 })
      await post(`${path}/inbound/items`, { items: [{ id, quantity: 1 }] })
      const both = await post(`${path}/inbound/shipping-method`, await option("Return"))
      expect(prices(both).sort()).toEqual([11, 38])
      const replacement = both.order_preview.items.find(
        (item: Json) => item.variant_id === variant_id,
      )
      expect(replacement.tax_lines).toMatchObject([{ rate: 8.25 }])
    })
  })

  describe("free shipping from $95, with a $100 grinder and 10% off", () => {
    const shipping_file = "zone type::5::1-94,95+\nground::US::1::5,0"
    const AFTER = {
      shipping_source: "rule_files",
      shipping_file,
      shipping_total_after_discounts: true,
    }
    const discounted = { items: { grinder: 1 }, promo: "SAVE10" }
    beforeEach(() => store.configure(AFTER))
    afterAll(() => store.configure({ shipping_file: DEMO_SETTINGS.shipping_file }))

    it("is lost by a cart as its code comes and goes, if the setting says so", async () => {
      const cart = await store.newCart(discounted)
      const quoted = await ok(quote(store, cart, "Ground"))
      expect([cart.shipping_total, quoted.shipping_option.amount]).toEqual([5, 5])
      const codes = [`/store/carts/${cart.id}/promotions`, { promo_codes: ["SAVE10"] }] as const
      expect((await ok(store.shopper.delete(...codes))).cart.shipping_total).toBe(0)
      expect((await ok(store.shopper.post(...codes))).cart.shipping_total).toBe(5)
      await store.configure({ shipping_total_after_discounts: false })
      expect((await store.newCart(discounted)).shipping_total).toBe(0)
    })

    it("is lost by a draft that is given the code", async () => {
      const items = [{ variant_id: await store.variantId("grinder"), quantity: 1 }]
      const path = await draftOrder(PLACES.austin, items)
      expect(prices(await post(`${path}/shipping-methods`, await option("Ground")))).toEqual([0])
      await post(`${path}/promotions`, { promo_codes: ["SAVE10"] })
      await post(`${path}/request`)
      const { id } = (await post(`${path}/confirm`)).draft_order_preview
      const { total, shipping_total, payment_collections } = await store.order(id)
      expect([shipping_total, total, payment_collections[0].amount]).toEqual([5, 102.425, 102.425])
    })

    it("counts a return's own share of the discount", async () => {
      await store.configure({ shipping_file: "zone type::5::1-89,90,91+\nground::US::1::1,2,3" })
      const { order_id, id, location_id } = await shippedOrder("SAVE10")
      const path = `returns/${(await post("returns", { order_id, location_id })).return.id}`
      await post(`${path}/request-items`, { items: [{ id, quantity: 1 }] })
      expect(prices(await post(`${path}/shipping-method`, await option("Return")))).toEqual([2])
    })
  })

  describe("a draft order", () => {
    it("is priced and taxed, and priced again as its items change", async () => {
      const variant_id = await store.variantId(await addProduct(store, { weight: 3000 }))
      const path = await draftOrder(PLACES.miami, [{ variant_id, quantity: 1 }])
      expect(prices(await post(`${path}/shipping-methods`, await option("Ground")))).toEqual([11])

      const items = [{ variant_id: await store.variantId("grinder"), quantity: 3 }]
      await post(`${path}/items`, { items })
      await post(`${path}/request`)
      const { draft_order_preview } = await post(`${path}/confirm`)
      const order = await store.order(draft_order_preview.id)
      expect(order).toMatchObject({ shipping_total: 19, tax_total: 22.4, total: 361.4 })
    })

    it("follows a new address, and keeps the old one if the new one is refused", async () => {
      const items = [{ variant_id: await store.variantId("grinder"), quantity: 1 }]
      const path = await draftOrder(PLACES.anchorage, items)
      await post(`${path}/shipping-methods`, await option("Ground"))
      await post(`${path}/request`)
      const { id } = (await post(`${path}/confirm`)).draft_order_preview
      const move = (place: object) =>
        store.admin.post(`/admin/draft-orders/${id}`, {
          shipping_address: { ...ADDRESS, ...place },
        })

      expect((await move({ postal_code: "10001" })).body.code).toBe("invalid_tax_address")
      expect(await store.order(id)).toMatchObject({
        total: 125,
        shipping_address: PLACES.anchorage,
      })
      await ok(move(PLACES.austin))
      expect(await store.order(id)).toMatchObject({ shipping_total: 11, tax_total: 8.25 })
    })

    it("tells the merchant when there is no rate, instead of shipping for free", async () => {
      const items = [{ variant_id: await store.variantId("mug"), quantity: 1 }]
      const path = await draftOrder({ province: "Guam", postal_code: "96910" }, items)
      const reply = await store.admin.post(
        `/admin/${path}/shipping-methods`,
        await option("Ground"),
      )
      expect([reply.status, reply.body.message]).toEqual([
        400,
        expect.stringMatching(/no shipping price for this country/),
      ])
    })
  })
})
