import {
  addressesOf,
  callsForFallback,
  fallbackFor,
} from "../../src/backends/global-gateway/addresses"
import { REASONS } from "../../src/gateway"

const pat = { first_name: "Pat", address_1: "1 Elm St", province: "TX", country_code: "us" }
const gift = { ...pat, first_name: "Sam", address_1: "9 Oak St", phone: "5125550100" }
const apo = {
  ...pat,
  address_1: "PSC 12 Box 345",
  city: "APO",
  province: "AE",
  postal_code: "09012",
}
const purchase = (billing_address, shipping_address?) => ({ billing_address, shipping_address })

test.each([{ address_2: "1 Elm St" }, { postal_code: "78701" }, { first_name: "Pat" }])(
  "a billing address of only %j is still the payer's",
  (billing) => {
    const sent = addressesOf(purchase({ ...billing, country_code: "us" }, gift))
    expect(JSON.stringify(sent.billing)).not.toMatch(/Sam|Oak|555/)
    expect(sent.shipping.name).toBe("Sam")
  },
)

test.each([null, { country_code: "us", address_1: " " }])(
  "the shipping address stands in for %j",
  (billing) => {
    expect(addressesOf(purchase(billing, gift)).billing).toMatchObject({
      name: "Sam",
      phone: gift.phone,
    })
  },
)

test("the payer's phone may come from their own shipping address", () => {
  expect(addressesOf(purchase(pat, { ...gift, first_name: "pat" })).billing.phone).toBe(gift.phone)
})

test("a fallback changes only the address that is in doubt", () => {
  const billed = addressesOf(purchase(apo, gift))
  expect(fallbackFor(billed, "card")).toEqual({
    billing: { name: "Pat", addressNumber: "12", zip: "09012" },
    shipping: billed.shipping,
  })
  const shipped = addressesOf(purchase(pat, apo))
  expect(fallbackFor(shipped, "check")).toEqual({ billing: shipped.billing })
})

test.each([
  ["us", "PR"],
  ["pr", "US"],
])("a check from Puerto Rico, typed with country %s, falls back to %s", (country_code, country) => {
  const typed = addressesOf(purchase({ ...pat, province: "Puerto Rico", country_code }))
  expect(fallbackFor(typed, "check").billing).toMatchObject({ state: "PR", country })
})

test("only a failure earns a second try, and only with something to change", () => {
  const retried = Object.keys(REASONS).filter((each) =>
    callsForFallback(each, purchase(apo), "card"),
  )
  expect(new Set(retried.map((reason) => REASONS[reason].outcome))).toEqual(new Set(["failed"]))
  expect(callsForFallback("invalid_state", purchase(pat, gift), "card")).toBe(false)
  expect(callsForFallback("invalid_state", purchase(apo, gift), "check")).toBe(false)
})
