import { quoteMiddlewares } from "../../src/api/quotes/middlewares"
import { noteProviderCall, readProviderUse } from "../../src/quotes"

jest.mock("@medusajs/telemetry", () => ({}))

function storeWithoutOurProviders() {
  const listTaxRegions = jest.fn().mockResolvedValue([])
  const graph = jest.fn().mockResolvedValue({ data: [] })
  const services = { first_data: {}, tax: { listTaxRegions }, query: { graph } }
  return { services, listTaxRegions, graph }
}

afterEach(() => jest.useRealTimers())

it("passes every request of such a store on untouched, after one check", async () => {
  const { services, listTaxRegions, graph } = storeWithoutOurProviders()
  for (const { middlewares } of quoteMiddlewares) {
    const next = jest.fn()
    await middlewares[0]({ scope: { cradle: services } }, Object.freeze({}), next)
    expect(next.mock.calls).toEqual([[]])
  }
  expect([listTaxRegions.mock.calls.length, graph.mock.calls.length]).toEqual([1, 1])
})

it.each([
  ["Medusa calls the provider", (services) => noteProviderCall(services, "taxedCountries")],
  ["ten seconds have passed", () => jest.advanceTimersByTime(10_000)],
])("learns that our tax is in use once %s", async (_, happen) => {
  jest.useFakeTimers()
  const { services, listTaxRegions } = storeWithoutOurProviders()
  await readProviderUse(services)
  listTaxRegions.mockResolvedValue([{ country_code: "us" }])
  expect((await readProviderUse(services)).taxedCountries).toEqual([])
  happen(services)
  expect((await readProviderUse(services)).taxedCountries).toEqual(["us"])
})

it("does not keep a failure", async () => {
  const { services, listTaxRegions } = storeWithoutOurProviders()
  listTaxRegions.mockRejectedValueOnce(new Error("down"))
  await expect(readProviderUse(services)).rejects.toThrow("down")
  expect((await readProviderUse(services)).taxedCountries).toEqual([])
})
