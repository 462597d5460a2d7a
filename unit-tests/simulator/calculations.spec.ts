import { useSimulator } from "./harness"

const gateway = useSimulator()

async function ship(change = {}) {
  const shipping = { state: "TX", carrier: 1, weight: "2.00", ...change }
  const reply = await gateway.send("Calcshipping", { shipping })
  return reply.shipping ?? reply.error
}

async function tax(state, zip, subtotal = "100.00", entity = "shipping") {
  const reply = await gateway.send("Calctax", { [entity]: { state, zip }, payment: { subtotal } })
  return reply.tax ?? reply.error
}

it.each([
  [{}, "6.50"],
  [{ weight: "5.01" }, "11.00"],
  [{ state: "ak", weight: 21 }, "45.00"],
  [{ state: "AK", carrier: 2 }, "24.00"],
  [{ weight: "" }, "ShipErr_InvalidCriteria"],
  [{ carrier: 9 }, "ShipErr_InvalidCriteria"],
  [{ state: "ZZ" }, "ShipErr_InvalidState"],
  [{ country: "ZZ" }, "ShipErr_InvalidCountry"],
  [{ country: "FR" }, "ShipErr_InvalidCountry"],
])("prices the shipment %j at %s", async (change, answer) => {
  expect(await ship(change)).toBe(answer)
})

it("follows the switches for weight", async () => {
  await gateway.set("/behaviour", { weightUnit: "g" })
  expect(await ship({ weight: "2267.96185" })).toBe("6.50")
  expect(await ship({ weight: "2300" })).toBe("11.00")
  await gateway.set("/behaviour", { fractions: "down" })
  expect(await ship({ weight: "2300" })).toBe("6.50")
})

it.each([
  ["TX", "78701", "100.00", "8.25"],
  ["TX", "78701", "2.00", "0.17"],
  ["NY", "10001", "99999999999996.00", "8874999999999.65"],
  ["UT", "84101", "100.00", "7.75"],
  ["UT", "84770", "100.00", "6.10"],
  ["CA", "91504", "100.00", "0.00"],
  ["TX", "10001", "100.00", "TaxErr_InvalidZip"],
  ["TX", "", "100.00", "TaxErr_InvalidZip"],
  ["ZZ", "78701", "100.00", "TaxErr_InvalidState"],
  ["TX", "78701", "0.00", "TaxErr_InvalidTotal"],
  ["TX", "78701", "-1.00", "TaxErr_InvalidTotal"],
])("taxes %s %s on %s: %s", async (state, zip, subtotal, answer) => {
  expect(await tax(state, zip, subtotal)).toBe(answer)
})

it("taxes by the billing address when there is no other", async () => {
  expect(await tax("FL", "33101", "100.00", "billing")).toBe("7.00")
})

it("takes new rule files, both or neither", async () => {
  const shippingFile = "zone type::5::1-49,50+\nwest::US::CA::::5,0"
  const refused = await gateway.control("POST", "/rules", { shippingFile, fulltax: "XX 5" })
  expect(refused).toEqual({ status: 400, body: { error: expect.stringContaining('line 1: "XX"') } })
  expect(await ship()).toBe("6.50")

  await gateway.set("/rules", { shippingFile })
  expect(await ship({ state: "CA", total: "50.00" })).toBe("0.00")
  expect(await ship({ total: "50.00" })).toBe("ShipErr_InvalidState")
  expect(await tax("TX", "78701")).toBe("8.25")
})

it("fails as an account with no rule files does", async () => {
  await gateway.set("/rules", { shippingFile: null, fulltax: null })
  expect(await ship()).toBe("ShipErr_InvalidSyntax")
  expect(await tax("TX", "78701")).toBe("TaxErr_InvalidFullTax")
})
