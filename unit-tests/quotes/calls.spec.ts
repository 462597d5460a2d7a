import { SetupError } from "../../src/errors"
import { cents } from "../../src/gateway"
import { AnswerCache, MAX_ENTRIES } from "../../src/quotes/cache"
import { AUSTIN, item, setUp, sharedCache, unapproved } from "./harness"

const [SECOND, MINUTE, HOUR] = [1000, 60_000, 3_600_000]
const never = () => new Promise<never>(() => {})

/** The result of `work`, if `ms` are enough for it. */
async function after<T>(ms: number, work: Promise<T>): Promise<T | "still waiting"> {
  await jest.advanceTimersByTimeAsync(ms)
  return Promise.race([work, Promise.resolve("still waiting" as const)])
}

beforeEach(() => void jest.useFakeTimers())
afterEach(() => void jest.useRealTimers())

it("leaves the tax's connection waiting when shipping is asked for early", async () => {
  const { quotes, gateway } = setUp()
  const { signal } = new AbortController()
  await quotes.connectForTax(AUSTIN, signal)
  await quotes.shipping(1, AUSTIN, [item()], signal)
  expect(gateway.calcShipping).toHaveBeenCalledTimes(1)
  expect(gateway.connectAhead).toHaveBeenCalledTimes(2)
})

describe("the cache", () => {
  it("answers a repeated calculation with one query and no call", async () => {
    const { tax, gateway, read, client } = setUp()
    await Promise.all([tax(), tax()])
    await tax()
    expect(gateway.calcTax).toHaveBeenCalledTimes(1)
    expect(client).toHaveBeenCalledTimes(1)
    expect(read).toHaveBeenCalledTimes(3)
  })

  it("asks again for each input that can change a price, and for no other", async () => {
    const { ship, gateway } = setUp()
    await ship()
    await ship({}, { zip: "75201" })
    expect(gateway.calcShipping).toHaveBeenCalledTimes(1)
    await ship({ variantWeight: 401 })
    await ship({ quantity: 2, variantWeight: 200 })
    await ship({ total: cents(1001) })
    await ship({}, { state: "NY" })
    await ship({}, { country: "ca" })
    await ship({}, {}, 2)
    expect(gateway.calcShipping).toHaveBeenCalledTimes(7)
  })

  it("asks again after an hour, and after the settings change", async () => {
    const { tax, gateway, settings } = setUp()
    for (const [wait, calls] of [
      [0, 1],
      [59 * MINUTE, 1],
      [MINUTE, 2],
    ] as const) {
      jest.advanceTimersByTime(wait)
      await tax()
      expect(gateway.calcTax).toHaveBeenCalledTimes(calls)
    }
    settings.version += 1
    await tax()
    expect(gateway.calcTax).toHaveBeenCalledTimes(3)
  })

  it("remembers a rejected ZIP code for ten minutes, and takes no rule file's word over it", async () => {
    const { tax, gateway } = setUp({ on_outage: "use_rule_files" })
    gateway.calcTax.mockResolvedValueOnce(unapproved("tax_invalid_zip"))
    await tax()
    expect(await tax()).toMatchObject({ code: "invalid_tax_address" })
    jest.advanceTimersByTime(10 * MINUTE)
    expect(await tax()).toMatchObject({ percent: 8.875 })
  })

  it("is shared between servers, but not between stores", async () => {
    const shared = sharedCache()
    const [first, second] = [setUp({}, shared), setUp({}, shared)]
    const otherStore = setUp({ store_numbers: { simulator: "2" } }, shared)
    expect(await first.tax()).toEqual(await second.tax())
    await otherStore.tax()
    expect(second.gateway.calcTax).not.toHaveBeenCalled()
    expect(otherStore.gateway.calcTax).toHaveBeenCalled()
  })

  it.each([
    ["fails", () => Promise.reject(new Error("down"))],
    ["hangs", never],
  ])("does without a shared cache that %s", async (_, broken) => {
    const { tax } = setUp({}, { get: broken, set: broken })
    expect(await after(SECOND, tax())).toMatchObject({ percent: 8.875 })
  })

  it("stays within its size, and never gives one calculation another's answer", async () => {
    const shared = sharedCache()
    const values = Array.from({ length: 2 * MAX_ENTRIES }, (_, value) => value)
    const [alone, writer] = [new AnswerCache(), new AnswerCache(shared)]
    for (const value of values) {
      for (const cache of [alone, writer]) cache.set(`q${value}`, { kind: "figure", value })
    }
    expect(await alone.get(`q${MAX_ENTRIES - 1}`)).toBeUndefined()
    expect(await alone.get(`q${MAX_ENTRIES}`)).toBeDefined()
    expect(shared.entries.size).toBeLessThanOrEqual(MAX_ENTRIES)

    const reader = new AnswerCache(shared)
    const found = await Promise.all(values.slice(0, 500).map((value) => reader.get(`q${value}`)))
    expect(found).toContain(undefined)
    found.forEach(
      (known, value) => known && expect(known.answer).toEqual({ kind: "figure", value }),
    )
  })
})

describe("an outage", () => {
  function down(...request: Parameters<typeof setUp>) {
    const server = setUp(...request)
    server.gateway.calcTax.mockResolvedValue(unapproved("unreachable"))
    server.gateway.calcShipping.mockResolvedValue(unapproved("connection_lost"))
    return server
  }

  it("is refused by default, with the cause kept for the merchant", async () => {
    const { tax, ship, warn } = down()
    expect(await tax()).toMatchObject({ code: "tax_unavailable" })
    expect(await ship()).toEqual({
      code: "shipping_unavailable",
      shopper: expect.not.stringContaining("gateway"),
      merchant: expect.stringContaining("connection_lost"),
    })
    expect(warn).toHaveBeenCalledTimes(2)
  })

  it("is bridged by an answer of the last day, before the rule files", async () => {
    const { tax, gateway } = setUp({ on_outage: "use_rule_files" })
    await tax()
    gateway.calcTax.mockResolvedValue(unapproved("unreachable"))
    jest.advanceTimersByTime(23 * HOUR)
    expect(await tax()).toMatchObject({ percent: 8.875, source: "recent_answer" })
    jest.advanceTimersByTime(HOUR)
    expect(await tax()).toMatchObject({ percent: 6.25, source: "rule_files" })
  })

  it("is priced from the rule files, whose answers are not cached", async () => {
    const { tax, ship, gateway } = down({ on_outage: "use_rule_files" })
    expect(await ship()).toEqual({ price: 400 })
    gateway.calcShipping.mockResolvedValue({ outcome: "approved", shipping: "6.50" })
    expect(await ship()).toEqual({ price: 650 })
    gateway.calcShipping.mockResolvedValue(unapproved("unreachable"))
    expect(await ship({}, {}, 7)).toMatchObject({ code: "no_shipping_rate" })
    expect(await tax({ state: "OR", zip: "97201" })).toMatchObject({ percent: 0 })
  })

  it("is refused when the rule files cannot say", async () => {
    const { tax, ship } = down({ on_outage: "use_rule_files", shipping_file: "" })
    expect(await ship()).toMatchObject({ merchant: expect.stringContaining("no copy") })
    expect(await tax({ state: "UT", zip: "84060" })).toMatchObject({
      code: "tax_unavailable",
      merchant: expect.stringContaining("municipality"),
    })
  })

  it("includes a missing account and missing tables", async () => {
    const { tax, ship, read, settings } = setUp({ store_numbers: {} })
    expect(await tax()).toMatchObject({ merchant: expect.stringContaining("no store number") })
    settings.on_outage = "use_rule_files"
    expect(await ship()).toEqual({ price: 400 })
    read.mockRejectedValue(new SetupError("No tables.", "not_migrated"))
    await expect(tax()).rejects.toMatchObject({ code: "tax_unavailable" })
    expect(await ship()).toMatchObject({ code: "shipping_unavailable" })
  })

  it("costs a cart change six seconds at most", async () => {
    const { tax, ship, gateway } = setUp({ on_outage: "use_rule_files" })
    gateway.calcTax.mockImplementation(never)
    gateway.calcShipping.mockImplementation(never)
    const change = ship().then(() => tax().then(() => ship()))
    expect(await after(5999, change)).toBe("still waiting")
    expect(await after(1, change)).toEqual({ price: 400 })
  })

  it("keeps an answer that came too late for the next try", async () => {
    const { tax, gateway } = setUp()
    const late = { outcome: "approved", tax: "70000.00" }
    gateway.calcTax.mockReturnValue(new Promise((done) => setTimeout(done, 6 * SECOND, late)))
    expect(await after(3 * SECOND, tax())).toMatchObject({ code: "tax_unavailable" })
    await jest.advanceTimersByTimeAsync(3 * SECOND)
    expect(await tax()).toMatchObject({ percent: 7 })
    expect(gateway.calcTax).toHaveBeenCalledTimes(1)
  })

  it("pauses calls after three failures, then sends one probe every ten seconds", async () => {
    const { tax, gateway } = down()
    const both = () => Promise.all([tax(), tax({ zip: "75201" })])
    for (let tries = 0; tries < 6; tries++) await tax()
    expect(gateway.calcTax).toHaveBeenCalledTimes(3)
    jest.advanceTimersByTime(10 * SECOND)
    await both()
    expect(gateway.calcTax).toHaveBeenCalledTimes(4)

    gateway.calcTax.mockResolvedValue({ outcome: "approved", tax: "70000.00" })
    jest.advanceTimersByTime(10 * SECOND)
    await tax()
    expect(await both()).toMatchObject([{ percent: 7 }, { percent: 7 }])
  })

  it("ends the pause when the settings change", async () => {
    const { tax, gateway, settings } = down()
    for (let tries = 0; tries < 4; tries++) await tax()
    settings.version += 1
    await tax()
    expect(gateway.calcTax).toHaveBeenCalledTimes(4)
  })

  it("does not pause the tax for a missing shipping file", async () => {
    const { tax, ship, gateway } = setUp()
    gateway.calcShipping.mockResolvedValue(unapproved("shipping_invalid_file"))
    for (let tries = 0; tries < 4; tries++) {
      expect(await ship()).toMatchObject({ code: "shipping_unavailable" })
    }
    expect(await tax()).toMatchObject({ percent: 8.875 })
  })
})
