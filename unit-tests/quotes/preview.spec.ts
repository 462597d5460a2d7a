import fs from "node:fs"
import { DEMO_SETTINGS } from "../../demo/store/medusa"
import { GatewayClient } from "../../src/gateway"
import { previewFromGateway, previewFromRules } from "../../src/quotes"
import { startSimulator, type Simulator } from "../../src/simulator"

const REQUEST = {
  state: "New York",
  zip: "10001",
  carrier: 1,
  weight: 6,
  items: 2,
  totalCents: 8097,
}
const problem = (words: string) => ({ amount: null, problem: expect.stringContaining(words) })

let simulator: Simulator
let client: GatewayClient

beforeAll(async () => {
  simulator = await startSimulator()
  const { storeNumber, url, pemFile, caFile } = simulator
  const [pem, ca] = [fs.readFileSync(pemFile), fs.readFileSync(caFile)]
  client = new GatewayClient({ storeNumber, url, pem, ca })
})
afterAll(() => simulator.close())

it("names the zone and the line that set the price", () => {
  expect(previewFromRules(DEMO_SETTINGS, REQUEST)).toEqual({
    shipping: { amount: "11.00", zone: "ground", line: 3, problem: null },
    tax: { rate: 8.875, amount: "7.19", problem: null },
  })
})

it.each([
  {},
  { state: "HI", zip: "96801", weight: 21 },
  { state: "tx", zip: "78701", carrier: 2, weight: 5 },
  { state: "AL", zip: "35201", totalCents: 0 },
  { state: "FL", zip: "33101", weight: 0 },
  { country: "CA", state: "ON" },
  { state: "Texsa" },
  { zip: "" },
  { state: "" },
  { zip: "78701" },
  { state: "AE", zip: "09012" },
  { country: "PR", state: "", zip: "00901-1234" },
])("gets the same from the demo's rule files as from the simulator for %j", async (change) => {
  const request = { ...REQUEST, ...change }
  const { shipping, tax } = previewFromRules(DEMO_SETTINGS, request)
  expect(await previewFromGateway(client, DEMO_SETTINGS, request)).toEqual({
    shipping: { ...shipping, zone: null, line: null },
    tax,
  })
})

it("has a municipal rate from the gateway only", async () => {
  const request = { ...REQUEST, state: "UT", zip: "84060" }
  expect(previewFromRules(DEMO_SETTINGS, request).tax).toMatchObject(problem("municipality"))
  expect((await previewFromGateway(client, DEMO_SETTINGS, request)).tax.rate).toBe(9.05)
})

it("reports a file that is missing or has a mistake", () => {
  expect(previewFromRules({ shipping_file: " ", fulltax: "\nXX 5" }, REQUEST)).toMatchObject({
    shipping: problem("no copy"),
    tax: problem("line 2"),
  })
})

it("reports what the client will not send, and a ZIP code that the gateway rejects", async () => {
  const request = { ...REQUEST, weight: 1e12, zip: "78701" }
  expect(await previewFromGateway(client, DEMO_SETTINGS, request)).toMatchObject({
    shipping: problem("weight"),
    tax: problem("ZIP code"),
  })
})
