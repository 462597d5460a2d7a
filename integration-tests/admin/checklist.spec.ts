import fs from "node:fs"
import { ok, useStore } from "../support"

const CHECKLIST = "/admin/first-data/checklist"
const [CARD, CHECK] = ["pp_first-data_card", "pp_first-data_check"]

// Takes the seeded store apart, and sets it up again.
describe("the checklist", () => {
  const store = useStore({ configured: false })
  const saveAccount = (account = {}) => {
    const certificate = fs.readFileSync(store.simulator.pemFile, "utf8")
    const simulator = { store_number: store.simulator.storeNumber, certificate, ...account }
    return store.admin.post("/admin/first-data/settings", { accounts: { simulator } })
  }
  const get = (path) => ok(store.admin.get(`/admin/${path}`))
  const post = (path, body = {}) => ok(store.admin.post(`/admin/${path}`, body))
  const remove = (path) => ok(store.admin.delete(`/admin/${path}`))
  const open = async () => (await ok(store.admin.get(CHECKLIST))).steps.filter(({ gap }) => gap)
  const gaps = async () => Object.fromEntries((await open()).map(({ id, gap }) => [id, gap]))
  const usRegion = async () => (await get("regions?currency_code=usd")).regions[0]

  beforeAll(async () => {
    await ok(saveAccount())
    await post("first-data/settings/test-connection")
    await store.configure({
      trading_name: "Mugs",
      support_phone: "512-555-0199",
      shipping_taxed_states: [],
    })
  })

  test("it asks whether shipping is taxed, once for each state that has a rate", async () => {
    const { fulltax, shipping_untaxed_states } = await store.configure({})
    await store.configure({
      fulltax: "TX 8.25, OR 0, UT mun, PR 11.5",
      shipping_untaxed_states: [],
    })
    expect(await open()).toMatchObject([
      { gap: "shipping_tax_unanswered", names: ["Texas", "Utah", "Puerto Rico"] },
    ])
    await store.configure({ shipping_taxed_states: ["Texas"], shipping_untaxed_states: ["UT"] })
    expect(await open()).toMatchObject([{ names: ["Puerto Rico"] }])
    await store.configure({ fulltax: "", shipping_taxed_states: [], shipping_untaxed_states: [] })
    expect(await gaps()).toEqual({ shipping_tax: "no_tax_states" })
    // A part that is in use cannot be skipped.
    await store.configure({ skipped_setup: ["tax"] })
    expect(await open()).toMatchObject([{ id: "shipping_tax", skippable_as: null }])
    await store.configure({ fulltax, shipping_untaxed_states, skipped_setup: [] })
  })

  test("a step is open while it does not work, and names the page that fixes it", async () => {
    expect(await gaps()).toEqual({})
    const { id } = await usRegion()
    await store.configure({ trading_name: "" })
    await post(`regions/${id}`, { automatic_taxes: false })
    await ok(store.simulator.control.post("/rules", { shippingFile: null }))
    const europe = { name: "Europe", currency_code: "eur", payment_providers: [CARD] }
    const { region } = await post("regions", { ...europe, countries: ["dk"] })
    expect(await open()).toMatchObject([
      { id: "region", gap: "in_other_currency", page: `/settings/regions/${region.id}` },
      { id: "checks", gap: "no_trading_name" },
      { id: "tax_region", gap: "manual_taxes", page: `/settings/regions/${id}` },
      { id: "shipping_options", gap: "no_prices", names: [expect.stringMatching(/shipping file/)] },
    ])
    await post(`regions/${region.id}`, { payment_providers: [] })
    await post(`regions/${id}`, { payment_providers: [CARD, CHECK], countries: ["ec"] })
    await post(`regions/${region.id}`, { countries: ["dk", "us"] })
    expect((await open())[0]).toMatchObject({ gap: "us_in_other_currency", changes: [] })
    await post(`regions/${region.id}`, { countries: ["dk"] })
    await remove(`regions/${id}`)
    await ok(store.simulator.control.post("/reset"))
  })

  test("one request opens a European store to the US, and only as far as asked", async () => {
    const [shop] = (await get("stores")).stores
    const supported_currencies = [
      { currency_code: "eur", is_default: true, is_tax_inclusive: true },
    ]
    await post(`stores/${shop.id}`, { supported_currencies })
    for (const { id } of (await get("tax-regions")).tax_regions) await remove(`tax-regions/${id}`)
    const fields = "fields=*fulfillment_sets,*fulfillment_sets.service_zones"
    const [location] = (await get(`stock-locations?${fields}`)).stock_locations
    const set = location.fulfillment_sets.find(({ type }) => type === "shipping")
    // It keeps the name "United States", which the new zone therefore cannot have.
    await post(`fulfillment-sets/${set.id}/service-zones/${set.service_zones[0].id}`, {
      geo_zones: [{ type: "country", country_code: "dk" }],
    })
    await ok(saveAccount({ store_number: "999" }))
    const before = await open()
    expect(before.flatMap(({ changes }) => changes.map(({ kind }) => kind))).toEqual([
      ...["test", "currency", "region", "card_payments", "tax_region", "service_zone"],
      ...["shipping_option", "shipping_option"],
    ])
    expect(await gaps()).toMatchObject({ stock_location: "no_us_zone" })
    expect((await store.admin.post(CHECKLIST)).body.message).toMatch(/nothing was created/)
    expect((await open()).slice(1)).toEqual(before.slice(1))

    await ok(saveAccount())
    await ok(store.admin.post(CHECKLIST, { steps: ["connection", "region"] }))
    expect(Object.keys(await gaps())).toEqual(["tax_region", "stock_location", "shipping_options"])
    await Promise.all([1, 2].map(() => ok(store.admin.post(CHECKLIST))))
    expect(await gaps()).toEqual({})

    const region = await usRegion()
    await post(`stores/${shop.id}`, { default_region_id: region.id })
    const { cart } = await store.placeOrder({ items: { mug: 1 } })
    expect(cart).toMatchObject({ region_id: region.id, shipping_total: 6.5 })
    expect(cart.tax_total).toBeCloseTo(1.07, 2)
    const offered = await ok(store.shopper.get(`/store/shipping-options?cart_id=${cart.id}`))
    expect(offered.shipping_options.map(({ name }) => name).sort()).toEqual(["Ground", "Overnight"])
    expect((await get("price-preferences?value=eur")).price_preferences).toMatchObject([
      { is_tax_inclusive: true },
    ])
  })

  test("shipping and tax from the store's own files need no account", async () => {
    const own = { shipping_source: "rule_files", tax_source: "rule_files" }
    const saved = await store.configure({})
    await store.configure({ ...own, environment: "staging" })
    expect(Object.keys(await gaps())).toEqual(["certificate", "connection", "region"])
    const { environment, shipping_source, tax_source } = saved
    await store.configure({ environment, shipping_source, tax_source })
  })
})
