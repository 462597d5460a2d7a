import { ADDRESS, CARD, ok, type Json } from "../support"
import {
  addItem,
  addProduct,
  moveTo,
  optionNamed,
  PLACES,
  setQuantity,
  startAfresh,
  useQuoteStore,
} from "./support"

const BARE = { shipping: null, provider: null }
const PORTLAND = { city: "Portland", province: "OR", postal_code: "97201" }

describe("tax by address", () => {
  const store = useQuoteStore()

  const get = (path: string) => ok(store.admin.get(`/admin/${path}`))
  const post = (path: string, body?: object) => ok(store.admin.post(`/admin/${path}`, body))
  const refusal = ({ status, body }: Json) => `${status} ${body.code}: ${body.message}`
  const one = async (handle: string) => [{ variant_id: await store.variantId(handle), quantity: 1 }]
  const ratesOf = (lines: Json[]) => lines.flatMap((line) => line.tax_lines.map((tax) => tax.rate))
  const bill = (cart: Json, address: object) =>
    store.shopper.post(`/store/carts/${cart.id}`, { billing_address: { ...ADDRESS, ...address } })

  async function charged(cart: Json): Promise<string> {
    await store.newSession(cart)
    expect((await ok(store.pay(cart))).type).toBe("order")
    return (await store.simulator.transactions()).at(-1).chargetotal
  }

  /** Runs `test` while a product has a rate of 0 in Medusa's US tax region. */
  async function withOverride(handle: string, test: () => Promise<void>): Promise<void> {
    const [region] = (await get("tax-regions")).tax_regions
    const [product] = (await get(`products?handle=${handle}`)).products
    const rules = [{ reference: "product", reference_id: product.id }]
    const override = { tax_region_id: region.id, name: "Exempt", code: "EX", rate: 0, rules }
    const { tax_rate } = await post("tax-rates", override)
    await test().finally(() => ok(store.admin.delete(`/admin/tax-rates/${tax_rate.id}`)))
  }

  /** Free pickup at the warehouse in Dallas. */
  async function offerPickup(): Promise<string> {
    const offered = await optionNamed(store, "Pickup")
    if (offered) return offered.id
    const [{ id }] = (await get("stock-locations")).stock_locations
    const { stock_location } = await post(
      `stock-locations/${id}/fulfillment-sets?fields=*fulfillment_sets`,
      { name: "Counter", type: "pickup" },
    )
    const set = stock_location.fulfillment_sets.find(({ type }: Json) => type === "pickup")
    const { fulfillment_set } = await post(`fulfillment-sets/${set.id}/service-zones`, {
      name: "Visitors",
      geo_zones: [{ type: "country", country_code: "us" }],
    })
    const { shipping_option } = await post("shipping-options", {
      name: "Pickup",
      service_zone_id: fulfillment_set.service_zones[0].id,
      shipping_profile_id: (await optionNamed(store, "Ground")).shipping_profile_id,
      provider_id: "manual_manual",
      price_type: "flat",
      prices: [{ currency_code: "usd", amount: 0 }],
      type: { label: "Pickup", description: "In Dallas", code: "pickup" },
    })
    return shipping_option.id
  }

  async function newDraft(handle: string, addresses: object): Promise<Json> {
    const region_id = (await get("regions")).regions[0].id
    const draft = { email: "caller@example.com", region_id, items: await one(handle), ...addresses }
    return (await post("draft-orders", draft)).draft_order
  }

  const convert = ({ id }: Json) => store.admin.post(`/admin/draft-orders/${id}/convert-to-order`)
  const take = ({ id }: Json) =>
    store.admin.post(`/admin/first-data/orders/${id}/payments`, {
      channel: "phone",
      first_data: { card: CARD },
    })

  async function ship({ id, items: [item] }: Json): Promise<void> {
    const items = [{ id: item.id, quantity: 1 }]
    const { order } = await post(`orders/${id}/fulfillments?fields=*fulfillments`, { items })
    await post(`orders/${id}/fulfillments/${order.fulfillments[0].id}/shipments`, { items })
  }

  describe("the address that a cart is taxed at", () => {
    it("is the billing address while there is nothing to ship", async () => {
      const cart = await store.newCart({ items: { guide: 1 }, address: null, ...BARE })
      await store.newSession(cart)
      expect(refusal(await store.pay(cart))).toMatch(
        /^400 invalid_tax_address.*ZIP code of the billing/,
      )
      expect((await ok(bill(cart, {}))).cart.total).toBe(10.825)
      expect(refusal(await bill(cart, { postal_code: "10001" }))).toMatch(/^400 .*of the billing/)
      expect((await store.cart(cart.id)).billing_address.postal_code).toBe("78701")

      expect((await ok(moveTo(store, cart, PORTLAND))).cart.total).toBe(10.825)
      const { items, tax_total } = (await ok(addItem(store, cart, "mug"))).cart
      expect(tax_total).toBe(0)
      const mug = items.find((item: Json) => item.requires_shipping)
      const removal = await ok(store.shopper.delete(`/store/carts/${cart.id}/line-items/${mug.id}`))
      expect(removal.parent.total).toBe(10.825)
      expect(await charged(cart)).toBe("10.83")
    })

    it("is the billing address of a cart that Medusa does not tax at all", async () => {
      const cart = await store.newCart({ items: { guide: 1 }, address: null, billing: {} })
      await store.sql("update cart set shipping_address_id = null where id = $1", [cart.id])
      await store.sql("delete from cart_line_item_tax_line where item_id = $1", [cart.items[0].id])
      expect(refusal(await store.pay(cart))).toMatch(/^400 total_changed/)
      expect([cart.total, await charged(cart)]).toEqual([10.825, "10.83"])
    })

    it("takes its state from the ZIP code, and is not sold to without one", async () => {
      expect(await charged(await store.newCart({ address: { province: "" } }))).toBe("20.56")
      const cart = await store.newCart({ address: { postal_code: "" } })
      expect(refusal(await store.pay(cart))).toMatch(
        /^400 invalid_tax_address.*ZIP code of the shipping/,
      )
      await store.configure({ on_incomplete_address: "use_medusa_rates" })
      expect(await charged(cart)).toBe("19.49")
    })

    it("is the pickup location, also for what an edit adds", async () => {
      await offerPickup()
      const cart = await store.newCart({ items: { grinder: 1 }, address: PORTLAND, ...BARE })
      expect((await store.chooseShipping(cart, "Pickup")).total).toBe(108.25)
      expect((await store.chooseShipping(cart, "Ground")).total).toBe(111)
      await store.chooseShipping(cart, "Pickup")
      expect(await charged(cart)).toBe("108.25")

      const { order } = await ok(store.complete(cart))
      await post("order-edits", { order_id: order.id })
      const edit = await post(`order-edits/${order.id}/items`, { items: await one("mug") })
      expect(ratesOf(edit.order_preview.items)).toEqual([8.25, 8.25])
    })

    it("can be military mail, which ships like the rest of the US and pays no tax", async () => {
      const address = { city: "APO", province: "AE", postal_code: "09012" }
      expect(await charged(await store.newCart({ address }))).toBe("19.49")
      await store.simulator.behave({ militaryStates: false })
      await startAfresh(store)
      expect((await store.newCart({ address, provider: null })).total).toBe(19.49)
    })
  })

  describe("an override in Medusa's tax region", () => {
    it("wins, and shipping is taxed in proportion as the cart and then the order change", () =>
      withOverride("kettle", async () => {
        await store.configure({ shipping_taxed_states: ["TX"] })
        const cart = await store.newCart({ items: { kettle: 1 } })
        expect(cart).toMatchObject({ tax_total: 0, total: 56 })
        const mixed = (await ok(addItem(store, cart, "grinder"))).cart
        expect(mixed.shipping_tax_total).toBeCloseTo((11 * 0.0825 * 100) / 149.5, 5)
        const more = (await ok(setQuantity(store, cart, 2))).cart
        expect(more.shipping_tax_total).toBeCloseTo((11 * 0.0825 * 100) / 199, 5)
        expect(await charged(cart)).toBe("218.71")

        const { id } = (await ok(store.complete(cart))).order
        await post("order-edits", { order_id: id })
        await post(`order-edits/${id}/items`, { items: await one("grinder") })
        await post(`order-edits/${id}/request`)
        expect((await store.order(id)).total).toBe(more.total)
        await post(`order-edits/${id}/confirm`)
        const order = await store.order(id)
        expect(order.shipping_tax_total).toBeCloseTo((11 * 0.0825 * 200) / 299, 5)
        expect(order.summary.current_order_total).toBeCloseTo(order.total, 5)
      }))
  })

  describe("a placed order's new address", () => {
    const move = ({ id }: Json, shipping_address: object) =>
      post(`orders/${id}`, { shipping_address })
    const entries = async ({ id }: Json) =>
      (await get(`first-data/attention?order_id=${id}`)).entries
    const answer = async (order: Json, action: string) =>
      store.admin.post(`/admin/first-data/attention/${(await entries(order))[0].id}`, { action })
    const lastCall = async () => (await store.simulator.transactions()).at(-1)
    const place = async (address?: object) =>
      (await store.placeOrder({ items: { grinder: 1 }, address })).order

    it("is listed with its tax, and not captured by itself until it is taxed again", async () => {
      await store.configure({ capture_on_fulfillment: true })
      const order = await place()
      await move(order, PORTLAND)
      expect(await entries(order)).toMatchObject([
        {
          kind: "tax_differs",
          amount: "8.25",
          message: expect.stringMatching(/\$8\.25 of sales tax.*\$0\.00, and the total \$111\.00/),
          actions: ["retax", "dismiss"],
        },
      ])
      await ship(order)
      expect((await lastCall()).ordertype).not.toBe("POSTAUTH")

      await ok(answer(order, "retax"))
      expect(await store.order(order.id)).toMatchObject({
        total: 111,
        summary: { current_order_total: 111 },
      })
      await post("first-data/attention/check")
      expect(await lastCall()).toMatchObject({ ordertype: "POSTAUTH", chargetotal: "111.00" })
      expect(await entries(order)).toEqual([])
    })

    it("leaves the difference due when its tax is higher, shipping's included", async () => {
      await store.configure({ shipping_taxed_states: ["TX"] })
      const order = await place(PORTLAND)
      await move(order, PLACES.austin)
      await post("order-edits", { order_id: order.id })
      expect(refusal(await answer(order, "retax"))).toMatch(/^400 order_change_open/)
      await ok(store.admin.delete(`/admin/order-edits/${order.id}`))
      await ok(answer(order, "retax"))
      expect((await get(`first-data/orders/${order.id}/payments`)).due.amount).toBe("9.16")
    })

    it("has one entry, which follows the address and goes with the order", async () => {
      const order = await place(PLACES.parkCity)
      const messages = async () => (await entries(order)).map(({ message }: Json) => message)
      await move(order, { postal_code: PLACES.provo.postal_code })
      expect(await messages()).toEqual([expect.stringMatching(/new address makes that/)])
      await move(order, { postal_code: "10001" })
      expect(await messages()).toEqual([expect.stringMatching(/address is not valid/)])
      await move(order, PLACES.parkCity)
      expect(await messages()).toEqual([])

      await move(order, PORTLAND)
      await ok(answer(order, "dismiss"))
      await post(`orders/${order.id}`, { email: "other@example.com" })
      expect(await messages()).toEqual([])
      await move(order, PLACES.miami)
      expect(await messages()).toHaveLength(1)
      await post(`orders/${order.id}/cancel`)
      expect(await messages()).toEqual([])
    })

    it("is not listed if the rate is the same, or all has shipped", async () => {
      const order = await place()
      await move(order, { postal_code: "75201" })
      expect(await entries(order)).toEqual([])
      await ship(order)
      await move(order, PORTLAND)
      expect(await entries(order)).toEqual([])
    })

    it("changes the tax of only those units that have not shipped", async () => {
      const { order } = await store.placeOrder({ items: { grinder: 2 }, promo: "SAVE10" })
      await ship(order)
      for (const [address, words, total] of [
        [PORTLAND, "$7.43, and the total $198.43", 198.425],
        [PLACES.miami, "$13.73, and the total $204.73", 204.725],
      ] as const) {
        await move(order, address)
        expect((await entries(order))[0].message).toContain(words)
        await ok(answer(order, "retax"))
        expect((await store.order(order.id)).total).toBeCloseTo(total, 4)
      }
    })

    it("is the billing address of a download, and keeps a discount", async () => {
      const { order } = await store.placeOrder({ items: { guide: 1 }, promo: "SAVE10" })
      await post(`orders/${order.id}`, { billing_address: PORTLAND })
      expect((await entries(order))[0].message).toMatch(/the total \$9\.00/)
      await ok(answer(order, "retax"))
      expect((await store.order(order.id)).total).toBe(9)
    })
  })

  describe("a gift card", () => {
    let items: Json[]
    beforeAll(async () => {
      const prices = [{ currency_code: "usd", amount: 50 }]
      const card = { is_giftcard: true, shipping_profile_id: undefined }
      items = await one(await addProduct(store, card, { prices }))
    })

    it("is not taxed on a draft, whether it is there at first or added", async () => {
      const draft = await newDraft("mug", { items, shipping_address: ADDRESS })
      expect(draft.total).toBe(50)
      const edit = `draft-orders/${draft.id}/edit`
      await post(edit)
      expect((await post(`${edit}/items`, { items })).draft_order_preview.total).toBe(100)
      await post(`${edit}/request`)
      await post(`${edit}/confirm`)
      await post(`draft-orders/${draft.id}`, { shipping_address: { ...ADDRESS, ...PLACES.miami } })
      await ok(take(draft))
      expect((await store.simulator.transactions()).at(-1).chargetotal).toBe("100.00")
      expect((await ok(convert(draft))).order.total).toBe(100)
    })

    it.each([
      ["order-edits", "order_change", "items", {}],
      ["claims", "claim", "outbound/items", { type: "replace" }],
      ["exchanges", "exchange", "outbound/items", {}],
    ])("is not taxed when %s add it", async (resource, name, adding, fields) => {
      const { order } = await store.placeOrder()
      await ship(order)
      const made = await post(resource, { order_id: order.id, ...fields })
      const path = `${resource}/${resource === "order-edits" ? order.id : made[name].id}`
      const { order_preview } = await post(`${path}/${adding}`, { items })
      expect(order_preview.total - order.total).toBeCloseTo(50, 4)
      if (resource === "exchanges") {
        await post(`${path}/inbound/items`, { items: [{ id: order.items[0].id, quantity: 1 }] })
      }
      await post(`${path}/request`)
      if (resource === "order-edits") await post(`${path}/confirm`)
      expect((await store.order(order.id)).total - order.total).toBeCloseTo(50, 4)
    })
  })

  describe("a draft order's tax", () => {
    it.each(["draft-orders", "orders"])(
      "and its hold follow an address given to %s",
      async (route) => {
        const draft = await newDraft("grinder", { shipping_address: ADDRESS })
        await ok(take(draft))
        await post(`${route}/${draft.id}`, { shipping_address: { ...ADDRESS, ...PORTLAND } })
        const { total, payment_collections } = await store.order(draft.id)
        expect([total, payment_collections[0].payments[0].amount]).toEqual([100, 100])
      },
    )

    it("follows the billing address, and so does an edit of the order", async () => {
      const draft = await newDraft("guide", { billing_address: ADDRESS })
      expect(draft.total).toBe(10.825)
      const billing_address = { ...ADDRESS, ...PLACES.miami }
      expect((await post(`draft-orders/${draft.id}`, { billing_address })).draft_order.total).toBe(
        10.7,
      )
      await ok(convert(draft))

      await post("order-edits", { order_id: draft.id })
      const edit = await post(`order-edits/${draft.id}/items`, { items: await one("guide") })
      expect(edit.order_preview.total).toBe(21.4)
    })

    it("needs an address before it is paid or placed, or a pickup", async () => {
      const draft = await newDraft("grinder", { shipping_address: { ...ADDRESS, postal_code: "" } })
      for (const reply of [await take(draft), await convert(draft)]) {
        expect(refusal(reply)).toMatch(/^400 invalid_tax_address.*ZIP code of the shipping/)
      }
      const edit = `draft-orders/${draft.id}/edit`
      await post(edit)
      const pickup = await post(`${edit}/shipping-methods`, {
        shipping_option_id: await offerPickup(),
      })
      expect(pickup.draft_order_preview.total).toBe(108.25)
      await post(`${edit}/request`)
      await post(`${edit}/confirm`)
      await ok(take(draft))
      expect((await store.simulator.transactions()).at(-1).chargetotal).toBe("108.25")
      expect((await ok(convert(draft))).order.total).toBe(108.25)
    })

    it("is shown anew before a charge or an order, when it has changed", async () => {
      const drafts = [
        await newDraft("mug", { shipping_address: ADDRESS }),
        await newDraft("mug", { shipping_address: ADDRESS }),
      ]
      await withOverride("mug", async () => {
        expect(refusal(await take(drafts[0]))).toMatch(/^400 total_changed/)
        await ok(take(drafts[0]))
        expect((await store.simulator.transactions()).at(-1).chargetotal).toBe("12.99")
        expect(refusal(await convert(drafts[1]))).toMatch(/^400 total_changed/)
        expect((await ok(convert(drafts[1]))).order.total).toBe(12.99)
      })
    })

    it("is on shipping once, after an edit has priced it again", async () => {
      await store.configure({ shipping_taxed_states: ["TX"] })
      const { id } = await newDraft("grinder", { shipping_address: ADDRESS })
      const edit = `draft-orders/${id}/edit`
      await post(edit)
      const shipping_option_id = (await optionNamed(store, "Ground")).id
      await post(`${edit}/shipping-methods`, { shipping_option_id })
      await post(`${edit}/items`, { items: await one("grinder") })
      await post(`${edit}/request`)
      await post(`${edit}/confirm`)
      const { total, payment_collections } = await store.order(id)
      expect([total, payment_collections[0].amount]).toEqual([228.4075, 228.4075])
    })
  })

  it("confirms no edit that adds goods to an order with an incomplete address", async () => {
    await store.configure({ on_incomplete_address: "use_medusa_rates" })
    const { order } = await store.placeOrder({ address: { postal_code: "" } })
    await store.configure({ on_incomplete_address: "refuse" })
    await post("order-edits", { order_id: order.id })
    await post(`order-edits/${order.id}/items`, { items: await one("grinder") })
    await post(`order-edits/${order.id}/request`)
    const confirm = () => store.admin.post(`/admin/order-edits/${order.id}/confirm`)
    expect(refusal(await confirm())).toMatch(/^400 invalid_tax_address/)
    await post(`orders/${order.id}`, { shipping_address: { postal_code: "78701" } })
    expect((await ok(confirm())).order_preview.tax_total).toBe(8.25)
  })
})
