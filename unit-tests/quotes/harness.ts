import { cents, REASONS, type Reason } from "../../src/gateway"
import { Notices } from "../../src/modules/first-data/notices"
import { DEFAULT_SETTINGS } from "../../src/modules/first-data/settings/schema"
import type { CurrentSettings } from "../../src/modules/first-data/settings/store"
import { quotesOf, SaleTax, type ParcelItem, type Sale, type TaxServices } from "../../src/quotes"
import type { SharedCache } from "../../src/quotes/cache"

export const AUSTIN = { country: "us", state: "TX", zip: "78701" }
export const RULE_FILES = {
  shipping_file: "zone type::3::1-5,6+\nground::US::1::4,9",
  fulltax: "fulltax: TX 6.25, UT mun",
}

export function item(fields: Partial<ParcelItem> = {}): ParcelItem {
  return { quantity: 1, total: cents(1000), requiresShipping: true, variantWeight: 400, ...fields }
}

export function unapproved(reason: Reason) {
  const { outcome, merchant } = REASONS[reason]
  return { outcome, reason, merchantMessage: merchant }
}

/** Keeps JSON, as Redis does. */
export function sharedCache() {
  const entries = new Map<string, string>()
  const cache: SharedCache = {
    get: async ({ key }) => JSON.parse(entries.get(key) ?? "null"),
    set: async ({ key, data }) => void entries.set(key, JSON.stringify(data)),
  }
  return { ...cache, entries }
}

/** One server's quotes, on a gateway that charges $6.50 and 8.875% until a test says otherwise. */
export function setUp(changes: Partial<CurrentSettings> = {}, caching?: SharedCache) {
  const settings: CurrentSettings = {
    ...DEFAULT_SETTINGS,
    ...RULE_FILES,
    environment: "simulator",
    store_numbers: { simulator: "1" },
    version: 0,
    ...changes,
  }
  const gateway = {
    calcShipping: jest.fn().mockResolvedValue({ outcome: "approved", shipping: "6.50" }),
    calcTax: jest.fn().mockResolvedValue({ outcome: "approved", tax: "88750.00" }),
    connectAhead: jest.fn(),
  }
  const read = jest.fn(async () => ({ ...settings }))
  const client = jest.fn(async () => gateway)
  const warn = jest.fn()
  const table = { insert: () => table, onConflict: () => table, merge: async () => {} }
  const notices = new Notices(() => table, { warn })
  const medusa = {
    listTaxRates: jest.fn().mockResolvedValue([]),
    getTaxLines: jest.fn().mockResolvedValue([]),
    graph: jest.fn().mockResolvedValue({ data: [] }),
  }
  const services = {
    first_data: { settings: { read }, accounts: { client }, notices },
    caching,
    tax: medusa,
    query: medusa,
  } as unknown as TaxServices
  const quotes = quotesOf(services)
  return {
    settings,
    gateway,
    read,
    client,
    warn,
    quotes,
    medusa,
    taxOf: (sale: Sale) => SaleTax.of(services, sale),
    tax: async (address: object = {}) =>
      quotes.taxRate({ ...AUSTIN, ...address }, "shipping", await quotes.taxSettings()),
    ship: (fields?: Partial<ParcelItem>, address: object = {}, carrier = 1) =>
      quotes.shipping(carrier, { ...AUSTIN, ...address }, [item(fields)]),
  }
}
