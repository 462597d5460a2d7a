import { cents } from "../../src/gateway"
import { convertWeight } from "../../src/quotes"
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
    [{ state: "Puerto Rico" }, "PR", undefined],
    [{ state: "U.S. Virgin Islands" }, "VI", undefined],
    [{ country: "ca", state: "ON" }, "CA", undefined],
  ])("reads %j as %s %s", async (address, country, state) => {
    const { ship, gateway } = setUp()
    await ship({}, address)
    expect(gateway.calcShipping.mock.calls[0][0]).toMatchObject({ country, state })
  })

  it.each([{ country: null }, { state: "" }, { state: "Texsa" }, { state: "AE" }])(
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

describe("tax", () => {
  it.each([
    ["88750.00", 8.875],
    ["90500.00", 9.05],
    ["81234.56", 8.123456],
    ["0.00", 0],
  ])("reads a tax of %s on a million dollars as %d percent", async (amount, percent) => {
    const { tax, gateway } = setUp()
    gateway.calcTax.mockResolvedValue({ outcome: "approved", tax: amount })
    expect(await tax({ state: "Texas", zip: "78701-1234" })).toEqual([
      { percent, state: "TX", source: "gateway" },
    ])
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

  it.each([
    { zip: undefined },
    { state: " " },
    { state: "not a state", zip: null },
    { country: "de" },
    { state: "GU", zip: "96910" },
    { state: "Armed Forces Europe", zip: "09012" },
  ])("leaves %j to Medusa's rates, without a query", async (address) => {
    const { tax, read } = setUp()
    expect(await tax(address)).toBeNull()
    expect(read).not.toHaveBeenCalled()
  })

  it("exempts lines one by one, and asks nothing if all are exempt", async () => {
    const { quotes, gateway } = setUp({
      tax_exempt_product_type_ids: ["food"],
      tax_exempt_customer_group_ids: ["resellers"],
    })
    const food = { kind: "item", productTypeId: "food" } as const
    const percents = async (...request: Parameters<typeof quotes.tax>) =>
      ((await quotes.tax(...request)) as { percent: number }[]).map(({ percent }) => percent)
    expect(await percents(AUSTIN, [], [food, { kind: "shipping" }])).toEqual([0, 0])
    expect(await percents(AUSTIN, ["vip", "resellers"], [{ kind: "item" }])).toEqual([0])
    expect(gateway.calcTax).not.toHaveBeenCalled()
    expect(await percents(AUSTIN, ["vip"], [food, { kind: "item" }])).toEqual([0, 8.875])
  })
})
