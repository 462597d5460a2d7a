import { cents } from "../../src/gateway"
import { convertWeight } from "../../src/quotes"
import { parseShippingFile, priceShipping } from "../../src/rates"
import { AUSTIN, item, setUp, unapproved } from "./harness"

describe("shipping", () => {
  it("sends the count, total and weight of the items that need shipping", async () => {
    const { quotes, gateway } = setUp({ default_weight: 0.5, store_weight_unit: "kg" })
    const items = [
      item({ quantity: 2, variantWeight: 1, productWeight: 9 }),
      item({ variantWeight: null, productWeight: 2 }),
      item({ quantity: 3, variantWeight: 0, productWeight: undefined }),
      item({ requiresShipping: false, variantWeight: 50 }),
      item({ quantity: 0 }),
    ]
    expect(await quotes.shipping(2, AUSTIN, items)).toEqual({ price: 650 })
    expect(gateway.calcShipping.mock.calls[0][0]).toEqual({
      country: "US",
      state: "TX",
      carrier: 2,
      items: 6,
      total: "30.00",
      weight: 12.125424,
    })
  })

  it.each([
    [80, "oz", "lb", 5],
    [2267.96185, "g", "lb", 5],
    [0.1 + 0.2, "kg", "g", 300],
    [1, "lb", "oz", 16],
    [0.00001, "g", "kg", 0.000001],
    [0, "g", "lb", 0],
  ] as const)("converts %d %s to %s", (weight, from, to, expected) => {
    expect(convertWeight(weight, from, to)).toBe(expected)
  })

  it("prices free goods as the smallest total", async () => {
    const { ship, gateway } = setUp()
    await ship({ total: cents(0) })
    expect(gateway.calcShipping.mock.calls[0][0].total).toBe("0.01")
  })

  it("charges nothing, and asks nothing, when there is nothing to ship", async () => {
    const { ship, gateway } = setUp()
    expect(await ship({ requiresShipping: false })).toEqual({ price: 0 })
    expect(gateway.calcShipping).not.toHaveBeenCalled()
  })

  it.each([
    [{ state: " texas " }, "US", "TX"],
    [{ state: "us-tx", zip: null }, "US", "TX"],
    [{ state: "" }, "US", "TX"],
    [{ state: null, zip: "00901-1234" }, "PR", undefined],
    [{ country: "gu", state: "", zip: "96910" }, "GU", undefined],
    [{ state: "Armed Forces Europe", zip: "09012" }, "US", "AE"],
    [{ state: "NY", city: "APO", zip: "09012-0001" }, "US", "AE"],
    [{ state: "Puerto Rico" }, "PR", undefined],
    [{ state: "U.S. Virgin Islands" }, "VI", undefined],
    [{ country: "ca", state: "ON" }, "CA", undefined],
  ])("reads %j as %s %s", async (address, country, state) => {
    const { ship, gateway } = setUp()
    await ship({}, address)
    expect(gateway.calcShipping.mock.calls[0][0]).toMatchObject({ country, state })
  })

  it.each([{ country: null }, { state: "", zip: "" }, { state: "Texsa" }])(
    "has no rate for %j, without asking",
    async (address) => {
      const { ship, read } = setUp()
      expect(await ship({}, address)).toMatchObject({ code: "no_shipping_rate" })
      expect(read).not.toHaveBeenCalled()
    },
  )

  it("tells the merchant once that items have no weight", async () => {
    const { ship, gateway, warn } = setUp()
    gateway.calcShipping.mockResolvedValue(unapproved("shipping_invalid_criteria"))
    await ship({ variantWeight: null })
    expect(await ship({ variantWeight: null })).toMatchObject({ code: "no_shipping_rate" })
    expect(warn.mock.calls).toEqual([[expect.stringContaining("no weight")]])
  })
})

describe("military mail, where the gateway refuses it", () => {
  const APO = { state: "AE", zip: "09012" }
  const TYPE = "zone type::1::1+\n"

  /** The price from a gateway that has this file, with or without a copy in the store. */
  async function priceBy(zones: string, copy = TYPE + zones) {
    const { ship, gateway } = setUp({ shipping_file: copy })
    const { rules } = parseShippingFile(TYPE + zones)
    gateway.calcShipping.mockImplementation(async (shipment) => {
      const price = priceShipping(rules, shipment)
      return price.ok && shipment.state !== "AE"
        ? { outcome: "approved", shipping: (price.cents / 100).toFixed(2) }
        : unapproved("shipping_invalid_state")
    })
    const quote = await ship({}, APO)
    return quote.price ?? quote.code
  }

  it.each([
    ["all::US::7", 700],
    ["all::US::7\nlocal::US::NE,NY::2", 700],
    ["local::US::NE,NY::2", "no_shipping_rate"],
  ])("costs what %j gives the rest of the US, with or without a copy", async (zones, price) => {
    expect([await priceBy(zones), await priceBy(zones, "")]).toEqual([price, price])
  })

  it.each([
    ["all::US::7\nnear::US::NE,NC,NV::2", 700],
    ["all::US::7\nfar::US::AK,AE::20", 2000],
    ["all::US::7\nforces::US::AA,AE,AP::9", 900],
  ])("follows the copy's zones in %j", async (zones, price) => {
    expect(await priceBy(zones)).toBe(price)
  })

  it("has the gateway's price, and not an outdated copy's", async () => {
    expect(await priceBy("all::US::7", `${TYPE}all::US::5`)).toBe(700)
  })

  it("is unavailable, and not without a rate, when the gateway then fails", async () => {
    const { ship, gateway } = setUp()
    gateway.calcShipping.mockResolvedValue(unapproved("unreachable"))
    gateway.calcShipping.mockResolvedValueOnce(unapproved("shipping_invalid_state"))
    expect(await ship({}, APO)).toMatchObject({ code: "shipping_unavailable" })
  })
})

describe("the store's own rule files", () => {
  const OWN = {
    shipping_source: "rule_files",
    tax_source: "rule_files",
    store_numbers: {},
  } as const

  it("price with no account and no call, and a change holds at once", async () => {
    const { ship, tax, settings, client } = setUp(OWN)
    expect([await ship(), await ship({}, { state: "AP" })]).toEqual([
      { price: 400 },
      { price: 400 },
    ])
    expect(await tax()).toEqual({ percent: 6.25, source: "rule_files" })
    Object.assign(settings, { fulltax: "TX 7", shipping_file: "zone type::1::1+\na::3" })
    expect([await ship(), await tax()]).toMatchObject([{ price: 300 }, { percent: 7 }])
    expect(client).not.toHaveBeenCalled()
  })

  it("are chosen for shipping and for tax separately", async () => {
    const [one, other] = [
      setUp({ tax_source: "rule_files" }),
      setUp({ shipping_source: "rule_files" }),
    ]
    expect([await one.ship(), await one.tax()]).toMatchObject([{ price: 650 }, { percent: 6.25 }])
    expect([await other.ship(), await other.tax()]).toMatchObject([
      { price: 400 },
      { percent: 8.875 },
    ])
  })

  it("give nothing away where they cannot say", async () => {
    const { ship, tax, settings, warn } = setUp(OWN)
    expect(await tax({ state: "UT", zip: "84060" })).toMatchObject({ code: "tax_unavailable" })
    expect(warn).toHaveBeenCalledWith(expect.stringContaining("UT is taxed by municipality"))
    expect(await tax({ state: "OR" })).toMatchObject({ code: "invalid_tax_address" })
    Object.assign(settings, { fulltax: "", shipping_file: "" })
    expect([await ship(), await tax()]).toMatchObject([
      { code: "shipping_unavailable" },
      { code: "tax_unavailable" },
    ])
  })
})

describe("tax", () => {
  it.each([
    ["88750.00", 8.875],
    ["90500.00", 9.05],
    ["81234.56", 8.123456],
    ["0.00", 0],
  ])("reads a tax of %s on a million dollars as %d percent", async (amount, percent) => {
    const { tax, gateway } = setUp()
    gateway.calcTax.mockResolvedValue({ outcome: "approved", tax: amount })
    expect(await tax()).toEqual({ percent, source: "gateway" })
    expect(gateway.calcTax.mock.calls[0][0]).toEqual({
      subtotal: "1000000.00",
      state: "TX",
      zip: "78701",
    })
  })

  it("does not believe a rate above 100 percent", async () => {
    const { tax, gateway } = setUp()
    gateway.calcTax.mockResolvedValue({ outcome: "approved", tax: "1088750.00" })
    expect(await tax()).toMatchObject({ code: "tax_unavailable" })
  })
})
