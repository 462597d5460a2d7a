import { DEFAULT_SETTINGS } from "../../src/modules/first-data/settings/schema"
import { checkConsent } from "../../src/payments/rules"

const settings = { ...DEFAULT_SETTINGS, trading_name: "Mugs", support_phone: "512-555-0199" }
const austin = { first_name: "Pat", address_1: "1 Elm St", province: "TX", country_code: "us" }
const toronto = { ...austin, province: "ON", country_code: "ca" }

function consentFor(billing_address, shipping_address) {
  const purchase = { billing_address, shipping_address }
  const debit = { scope: "cart_1", amount: 1299, origin: "eci", now: new Date(), purchase }
  return checkConsent(debit, settings)
}

test.each([austin, null, { country_code: "ca" }])(
  "a check can pay for what ships in the US, or does not ship (%#)",
  (shipping) => {
    expect(consentFor(austin, shipping).text).toMatch(/^I, Pat, authorize Mugs .* \$12\.99 /)
  },
)

test("a check cannot be billed or shipped abroad", () => {
  expect(() => consentFor(toronto, austin)).toThrow("US billing address")
  expect(() => consentFor(austin, toronto)).toThrow("US shipping address")
})

test.each([
  { province: "PR", postal_code: "00901" },
  { province: "", postal_code: "00901-1234", country_code: "pr" },
  { province: "Armed Forces Europe", city: "APO", postal_code: "09012" },
  { province: "", postal_code: "78701" },
])("a check can be billed and shipped to %j", (place) => {
  const address = { ...austin, ...place }
  expect(consentFor(address, address).text).toMatch(/^I, Pat, authorize/)
})
