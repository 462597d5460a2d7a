import { Modules } from "@medusajs/framework/utils"
import {
  createRegionsWorkflow,
  updateRegionsWorkflow,
  updateStoresWorkflow,
} from "@medusajs/medusa/core-flows"
import { readAll } from "../framework"
import { hasOnlyClover } from "../modules/first-data/settings/store"
import { servicesOf } from "../payments/medusa"
import { canTakeChecks, PROVIDER_IDS } from "../payments/rules"
import { onceCardsWork, onceConnected } from "./account-steps"
import { hasDollarPrice, sampleProducts } from "./products"
import { namesOf } from "./step"
import type { Gap, SetupChange, SetupContext, SetupStep, StepResult } from "./step"

const NAME = "United States"

interface Region {
  id: string
  name: string
  currency_code: string
  automatic_taxes: boolean
  countries: { iso_2: string }[]
  payment_providers: ({ id: string; is_enabled: boolean } | null)[]
}

const FIELDS = [
  "id",
  "name",
  "currency_code",
  "automatic_taxes",
  "countries.iso_2",
  "payment_providers.id",
  "payment_providers.is_enabled",
]

const isInDollars = (region: Region): boolean => region.currency_code === "usd"
const hasUs = (region: Region): boolean => region.countries.some(({ iso_2 }) => iso_2 === "us")
const providersOf = (region: Region): string[] =>
  region.payment_providers.flatMap((provider) => (provider?.is_enabled ? provider.id : []))
const takesCards = (region: Region): boolean => providersOf(region).includes(PROVIDER_IDS.card)
const takesChecks = (region: Region): boolean => providersOf(region).includes(PROVIDER_IDS.check)

function readRegions({ container }: SetupContext): Promise<Region[]> {
  return readAll<Region>(servicesOf(container), "region", FIELDS, {})
}

/** The region in which a shopper from the US pays in dollars. */
export async function readUsRegion(store: SetupContext): Promise<Region | undefined> {
  return (await readRegions(store)).filter(isInDollars).find(hasUs)
}

export function gapIn(gap: Gap, region: Region): StepResult {
  return { gap, names: [region.name], page: `/settings/regions/${region.id}` }
}

async function addDollars({ container }: SetupContext): Promise<SetupChange[]> {
  const relations = ["supported_currencies"]
  const [shop] = await container.resolve(Modules.STORE).listStores({}, { relations })
  const present = shop?.supported_currencies ?? []
  if (!shop || present.some(({ currency_code }) => currency_code === "usd")) return []
  const supported_currencies = [
    ...present.map(({ currency_code, is_default }) => ({ currency_code, is_default })),
    { currency_code: "usd", is_default: !present.length },
  ]
  const input = { selector: { id: shop.id }, update: { supported_currencies } }
  return [{ kind: "currency", make: () => updateStoresWorkflow(container).run({ input }) }]
}

function addUs({ container }: SetupContext, regions: Region[]): SetupChange {
  const empty = regions.find((region) => isInDollars(region) && !region.countries.length)
  if (empty) {
    const input = { selector: { id: empty.id }, update: { countries: ["us"] } }
    const make = (): Promise<unknown> => updateRegionsWorkflow(container).run({ input })
    return { kind: "country", name: empty.name, make }
  }
  const input = { regions: [{ name: NAME, currency_code: "usd", countries: ["us"] }] }
  return { kind: "region", name: NAME, make: () => createRegionsWorkflow(container).run({ input }) }
}

function enableCards(store: SetupContext, name: string): SetupChange {
  async function make(): Promise<void> {
    const region = (await readUsRegion(store))!
    const update = { payment_providers: [...new Set([...providersOf(region), PROVIDER_IDS.card])] }
    await updateRegionsWorkflow(store.container).run({
      input: { selector: { id: region.id }, update },
    })
  }
  return { kind: "card_payments", name, make }
}

export const regionStep: SetupStep = async (store) => {
  const regions = await readRegions(store)
  const us = regions.find(hasUs)
  if (us && !isInDollars(us)) return gapIn("us_in_other_currency", us)

  const currency = await addDollars(store)
  if (!us) {
    const region = addUs(store, regions)
    const initial = { gap: "no_dollar_region", page: "/settings/regions" } as const
    const changes = [...currency, region]
    const { shipping_source, tax_source } = store.settings
    // Shipping and tax from the store's own files need the region, and no account.
    const hasAccount = store.account.certificate ?? store.clover.public_token
    if (!hasAccount && [shipping_source, tax_source].includes("rule_files")) {
      return { ...initial, changes }
    }
    changes.push(enableCards(store, region.name!))
    return onceCardsWork(store, { ...initial, changes })
  }
  if (!takesCards(us)) {
    const changes = [...currency, enableCards(store, us.name)]
    return onceCardsWork(store, { ...gapIn("not_in_region", us), changes })
  }
  if (currency.length) {
    return { gap: "no_dollar_currency", page: "/settings/store", changes: currency }
  }
  const foreign = regions.find((region) => takesCards(region) && !isInDollars(region))
  if (foreign) return gapIn("in_other_currency", foreign)
  const products = await sampleProducts(store)
  if (products.length && !products.some(hasDollarPrice)) {
    return { gap: "no_dollar_prices", page: "/products" }
  }
  return onceCardsWork(store, { gap: null, names: namesOf(regions.filter(takesCards)) })
}

/** Checks need TeleCheck, so they are a step only once the merchant has turned them on. */
export const checksStep: SetupStep = async (store) => {
  const regions = (await readRegions(store)).filter(takesChecks)
  if (!regions.length) return null
  if (hasOnlyClover(store.settings)) return gapIn("needs_global_gateway", regions[0]!)
  if (!canTakeChecks(store.settings)) return { gap: "no_trading_name" }
  const foreign = regions.find((region) => !isInDollars(region))
  if (foreign) return gapIn("in_other_currency", foreign)
  return onceConnected(store, { gap: null, names: namesOf(regions) })
}
