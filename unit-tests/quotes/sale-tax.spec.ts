import type { Sale } from "../../src/quotes"
import { setUp, unapproved } from "./harness"

const at = (province: string, postal_code: string, more = {}) => ({
  country_code: "us",
  province,
  postal_code,
  ...more,
})
const [AUSTIN, DALLAS] = [at("TX", "78701"), at("Texas", "75201-1234")]
const [PORTLAND, MIAMI, BLANK] = [at("OR", "97201"), at("us-fl", "33101"), at("", "")]

const goods = (id: string, unit_price: number, more = {}) => ({
  id,
  variant_id: id,
  product_id: id,
  unit_price,
  quantity: 1,
  requires_shipping: true,
  tax_lines: [],
  ...more,
})
const MUG = goods("mug", 10)
const GUIDE = goods("guide", 10, { requires_shipping: false })
const BEANS = goods("beans", 30, { product_type_id: "food" })
const GROUND = { id: "ground", shipping_option_id: "ground", amount: 5, tax_lines: [] }
const PICKUP = { ...GROUND, id: "pickup", pickup: DALLAS }

/** A rate in Medusa's US tax region, or in a state's. With no rule it is the region's default. */
function medusaRate(rate: number, province_code: string | null, rule?: string, more = {}) {
  const [reference, reference_id] = rule?.split(":") ?? []
  const rules = rule ? [{ reference, reference_id }] : []
  return {
    rate,
    name: "Set",
    code: "X",
    is_default: !rule,
    tax_region: { province_code },
    rules,
    ...more,
  }
}

/** A store that prices from its own files, and lists its products with 5% tax. */
function store(settings = {}, rates: object[] = []) {
  const server = setUp({
    tax_source: "rule_files",
    fulltax: "TX 8, FL 7, GU 4",
    tax_exempt_product_type_ids: ["food"],
    ...settings,
  })
  server.medusa.listTaxRates.mockResolvedValue([medusaRate(5, null), ...rates])
  const taxed = async (fields: Partial<Sale>) => {
    const sale = { currency_code: "usd", items: [MUG], shipping_methods: [], ...fields }
    const tax = await server.taxOf(sale)
    const lines = await Promise.all([
      ...sale.items.map((item) => tax.ofItem(item)),
      ...sale.shipping_methods.map((method) => tax.ofMethod(method)),
    ])
    return { lines, rates: lines.map(({ rate }) => rate), gap: tax.gap?.shopper }
  }
  return { ...server, taxed }
}

describe("the address that is taxed", () => {
  const CUSTOM = goods("custom", 10, { variant_id: null, requires_shipping: false })
  it.each([
    ["a download's is the billing address", [GUIDE], [], PORTLAND, AUSTIN, [8]],
    ["also when a shipping method is left over", [GUIDE], [PICKUP], PORTLAND, MIAMI, [7, 0]],
    ["and the shipping address if there is no other", [GUIDE], [], MIAMI, BLANK, [7]],
    ["a download beside goods goes with them", [GUIDE, MUG], [GROUND], MIAMI, AUSTIN, [7, 7, 0]],
    ["goods that are picked up have the location's", [MUG], [PICKUP], PORTLAND, MIAMI, [8, 0]],
    ["whatever the shipping address is", [MUG], [PICKUP], at("Texsa", "1"), null, [8, 0]],
    ["goods with no delivery have the billing address", [MUG], [], null, MIAMI, [7]],
    ["a custom item ships if the order does", [CUSTOM], [GROUND], MIAMI, AUSTIN, [7, 0]],
    ["a ZIP code gives the state", [MUG], [GROUND], at("", "78701"), null, [8, 0]],
    [
      "each shipping profile has its own",
      [{ ...MUG, profileId: "a" }, goods("sofa", 900, { profileId: "b" })],
      [
        { ...GROUND, profileId: "a" },
        { ...PICKUP, profileId: "b" },
      ],
      MIAMI,
      null,
      [7, 8, 0, 0],
    ],
  ])("%s", async (_, items, shipping_methods, shipping_address, billing_address, rates) => {
    const sale = { items, shipping_methods, shipping_address, billing_address }
    expect(await store().taxed(sale)).toMatchObject({ rates, gap: undefined })
  })

  it("is taxed by its own country's region when it is abroad", async () => {
    const { taxed, medusa } = store()
    medusa.getTaxLines.mockResolvedValue([{ rate: 19, code: "DE", name: "VAT" }])
    const billing_address = { country_code: "de" }
    const { lines } = await taxed({ items: [GUIDE], shipping_address: AUSTIN, billing_address })
    expect(lines).toMatchObject([{ rate: 19, description: "VAT" }])
    expect(medusa.getTaxLines.mock.calls[0][1].address.country_code).toBe("de")
  })

  it.each([
    [{ shipping_address: at("Texsa", "78701") }, /state of the shipping/],
    [{ shipping_address: at("", "00000") }, /ZIP code of the shipping/],
    [{ shipping_address: at("AE", "78701") }, /ZIP code of the shipping/],
    [{ items: [GUIDE], billing_address: at("OR", "78701") }, /ZIP code of the billing/],
    [{ shipping_methods: [{ ...PICKUP, pickup: at("TX", "7") }] }, /pickup location/],
  ])("is refused for %j", async (sale, message) => {
    await expect(store().taxed(sale)).rejects.toThrow(message)
  })
})

describe("an incomplete address", () => {
  it.each([
    [{ shipping_address: at("TX", " ") }, "Enter the ZIP code of the shipping address"],
    [{ billing_address: AUSTIN, shipping_methods: [GROUND] }, "state and ZIP code of the shipping"],
    [{ items: [GUIDE], shipping_address: BLANK }, "state and ZIP code of the billing"],
    [{ items: [GUIDE], shipping_address: PORTLAND, billing_address: at("TX", "") }, "billing"],
    [{ shipping_address: AUSTIN, shipping_methods: [{ ...PICKUP, pickup: {} }] }, "pickup"],
  ])("shows Medusa's rate, but cannot be sold to: %j", async (sale, words) => {
    const { rates, gap } = await store().taxed(sale)
    expect([rates[0], gap]).toEqual([5, expect.stringContaining(words)])
  })

  it("gets Medusa's rates for good in a store that chose so", async () => {
    const { taxed } = store({ on_incomplete_address: "use_medusa_rates" }, [medusaRate(6, "us-tx")])
    const sale = { shipping_address: at("Texas", ""), shipping_methods: [GROUND] }
    expect(await taxed(sale)).toMatchObject({ rates: [6, 6], gap: undefined })
  })

  it("does not matter to exempt goods", async () => {
    const sale = { items: [BEANS], shipping_methods: [GROUND] }
    expect(await store().taxed(sale)).toMatchObject({ rates: [0, 0], gap: undefined })
  })
})

describe("a merchant's override", () => {
  it.each([
    [[medusaRate(0, null, "product:beans")], 0],
    [[medusaRate(2, null, "product_type:food"), medusaRate(1, null, "product:beans")], 1],
    [[medusaRate(2, null, "product_type:food"), medusaRate(6, "us-tx")], 2],
    [[medusaRate(1, null, "product:beans"), medusaRate(3, "tx", "product_type:food")], 3],
    [[medusaRate(3, "us-tx", "product:beans", { is_combinable: true })], 8],
    [[medusaRate(3, "us-fl", "product:beans"), medusaRate(6, "us-tx")], 8.875],
  ])("wins in its own region, the most specific first (%#)", async (rates, expected) => {
    const { taxed } = store({ tax_source: "gateway", tax_exempt_product_type_ids: [] }, rates)
    expect((await taxed({ items: [BEANS], shipping_address: DALLAS })).rates).toEqual([expected])
  })

  it("can be of a shipping option, and gives way to an exempt customer", async () => {
    const settings = { tax_exempt_customer_group_ids: ["resellers"] }
    const { taxed, medusa } = store(settings, [medusaRate(2, null, "shipping_option:ground")])
    const sale = { customer_id: "c", shipping_address: AUSTIN, shipping_methods: [GROUND] }
    expect((await taxed(sale)).rates).toEqual([8, 2])
    medusa.graph.mockResolvedValue({ data: [{ groups: [{ id: "vip" }, { id: "resellers" }] }] })
    expect((await taxed(sale)).rates).toEqual([0, 0])
  })
})

describe("shipping, where it is taxed", () => {
  it.each([
    ["taxed goods", [MUG], 8],
    ["exempt goods", [BEANS], 0],
    ["a quarter of taxed goods", [MUG, BEANS], 2],
    ["half, by quantity", [{ ...MUG, quantity: 3 }, BEANS], 4],
    ["exempt goods beside a download", [BEANS, GUIDE], 0],
    ["goods beside a gift card", [MUG, goods("card", 10, { is_giftcard: true })], 4],
    ["goods with a lower rate", [MUG, goods("kettle", 10)], 5],
    ["free goods", [goods("a", 0), { ...BEANS, unit_price: 0 }], 4],
    ["what an exchange adds", [{ ...MUG, isSold: true, tax_lines: [{ rate: 8 }] }, BEANS], 0],
  ])("follows %s", async (_, items, rate) => {
    const { taxed } = store({ shipping_taxed_states: ["TX"] }, [
      medusaRate(2, null, "product:kettle"),
    ])
    const { rates } = await taxed({ items, shipping_address: AUSTIN, shipping_methods: [GROUND] })
    expect(rates.at(-1)).toBe(rate)
  })
})

describe("military mail and territories", () => {
  it.each([
    [at("AE", "09012"), [0, 0]],
    [at("", "96349-0001", { city: "FPO" }), [0, 0]],
    [at("Virgin Islands", "00802"), [0, 0]],
    [at("PR", "00901"), [11.5, 11.5]],
    [at("San Juan", "00901-1234", { country_code: "pr" }), [11.5, 11.5]],
    [at("Guam", "96910"), [4, 0]],
    [at("", "96910", { country_code: "gu" }), [4, 0]],
  ])("pay only a rate that is set for them: %j", async (shipping_address, rates) => {
    const { taxed, gateway } = store({ tax_source: "gateway" }, [medusaRate(11.5, "us-pr")])
    const sale = { shipping_address, shipping_methods: [GROUND] }
    expect(await taxed(sale)).toMatchObject({ rates, gap: undefined })
    expect(gateway.calcTax).not.toHaveBeenCalled()
  })

  it("pay the rate of a territory's own tax region when it is written as a state", async () => {
    const { taxed, medusa } = store()
    medusa.getTaxLines.mockResolvedValue([{ rate: 11.5, code: "IVU", name: "IVU" }])
    expect((await taxed({ shipping_address: at("PR", "00901") })).rates).toEqual([11.5])
    expect(medusa.getTaxLines.mock.calls[0][1].address.country_code).toBe("pr")
  })
})

it("keeps a line's rate from the gateway until its address changes", async () => {
  const { taxed, gateway } = store({ tax_source: "gateway" })
  gateway.calcTax.mockResolvedValue(unapproved("unreachable"))
  const tax_lines = [{ code: "US-TX", rate: 8.25, data: { source: "gateway", place: "TX 78701" } }]
  const items = [{ ...MUG, tax_lines }]
  expect((await taxed({ items, shipping_address: AUSTIN })).rates).toEqual([8.25])
  await expect(taxed({ items, shipping_address: DALLAS })).rejects.toThrow("Try again")
})
