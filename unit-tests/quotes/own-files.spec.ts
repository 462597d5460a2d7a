import { locate, STATES } from "../../src/places"
import { shippingCalculation } from "../../src/quotes/shipping-calculation"
import { taxCalculation } from "../../src/quotes/tax-calculation"
import { setUp } from "./harness"

const files = {
  fulltax: "KY 6, TN 7",
  shipping_file: "zone type::5::1-49,50+\nground::US::1::5,0",
}

test.each([
  [1, 500],
  [4950, 500],
  [4999, 500],
  [5000, 0],
])("%i cents of goods ship for %i cents, with free shipping from $50", (totalCents, value) => {
  const parcel = { country: "US", state: "TX", carrier: 1, weight: 1, items: 1, totalCents }
  expect(shippingCalculation(parcel).fromRules(files)).toMatchObject({ value })
})

test("a ZIP code that spans two states is taken in either, and in no third", () => {
  const taxIn = (state) => taxCalculation({ state, zip: "42223" }).fromRules(files)
  expect(["KY", "TN", "TX"].map(taxIn)).toMatchObject([
    { value: 6 },
    { value: 7 },
    { reason: "tax_invalid_zip" },
  ])
  expect(locate({ country: "us", state: "CA", zip: "97635" }).problems).toEqual({})
})

test.each([
  ["51001", ["IA", "SD"]],
  ["51023", ["IA", "SD"]],
  ["03579", ["ME", "NH"]],
  ["57717", ["MT", "SD", "WY"]],
  ["86514", ["AZ", "NM", "UT"]],
  ["51101", ["IA"]],
])("ZIP code %s is taken in %j alone", (zip, states) => {
  const isTaken = (state) => taxCalculation({ state, zip }).fromRules(files).kind === "figure"
  expect([...STATES.keys()].filter(isTaken).sort()).toEqual(states)
})

test.each([
  [false, 0],
  [true, 500],
])("with the total after discounts %s, $53.98 less $10 ships for %i cents", async (isOn, price) => {
  const settings = { ...files, shipping_source: "rule_files", shipping_total_after_discounts: isOn }
  expect(await setUp(settings).ship({ total: 5398, discount: 10 })).toEqual({ price })
})
