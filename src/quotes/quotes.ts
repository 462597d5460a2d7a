import { errors, SetupError } from "../errors"
import type { FirstDataService } from "../modules/first-data/service"
import { destinationOf, type CurrentSettings } from "../modules/first-data/settings/store"
import { cents, type Cents } from "../money"
import type { TypedAddress } from "../places"
import { shippingDestination, taxPlace, type TaxAddress } from "./address"
import type { SharedCache } from "./cache"
import { failure, type CalcFailure, type CalcResult, type Calculation } from "./calculation"
import { QuoteFetcher, type QuoteAccount, type QuoteSource } from "./fetcher"
import { calculateShipping } from "./military"
import { needsShipping, parcelOf, type ParcelItem } from "./parcel"
import * as problems from "./problems"
import type { QuoteProblem, TaxAddressRole } from "./problems"
import { shippingCalculation } from "./shipping-calculation"
import { taxCalculation } from "./tax-calculation"

/** Under the container's own names, so that a provider's cradle fits. */
export interface QuoteServices {
  first_data: {
    settings: Pick<FirstDataService["settings"], "read">
    accounts: Pick<FirstDataService["accounts"], "client">
    notices: Pick<FirstDataService["notices"], "report">
  }
  caching?: SharedCache
}

/** Shipping prices and tax rates, by the merchant's settings. */
export class Quotes {
  readonly #services: QuoteServices
  readonly #fetcher: QuoteFetcher

  constructor(services: QuoteServices) {
    this.#services = services
    this.#fetcher = new QuoteFetcher((message) => this.#warn(message), services.caching)
  }

  /** With `until`, the outcome is kept for a request that is about to ask again. */
  async shipping(
    carrier: number,
    address: TypedAddress,
    items: readonly ParcelItem[],
    until?: AbortSignal,
  ): Promise<{ price: Cents } | QuoteProblem> {
    const destination = shippingDestination(address)
    if (!destination) return problems.NO_DESTINATION
    if (!items.some(needsShipping)) return { price: cents(0) }
    const settings = await this.#settings()
    if ("cause" in settings) return problems.shippingUnavailable(settings.cause)

    const parcel = parcelOf(items, settings)
    const shipment = { ...destination, ...parcel, carrier }
    const quote =
      settings.shipping_source === "rule_files"
        ? this.#fromRules(shippingCalculation(shipment), settings)
        : await calculateShipping(shipment, settings, (calculation) =>
            this.#fetcher.fetch(calculation, this.#account(settings), until),
          )
    if (quote.kind === "figure") return { price: cents(quote.value) }
    if (quote.kind === "failure") return problems.shippingUnavailable(quote.cause)
    const problem = problems.shippingRefused(quote.reason, parcel.weight)
    // A place with no rate is the merchant's choice. This is more likely an oversight.
    if (quote.reason === "shipping_invalid_criteria") this.#warn(problem.merchant)
    return problem
  }

  /** Whether a price needs the items' discounts, which Medusa does not tell a provider. */
  async countsDiscounts(): Promise<boolean> {
    const settings = await this.#settings()
    return !("cause" in settings) && settings.shipping_total_after_discounts
  }

  async taxSettings(): Promise<CurrentSettings> {
    const settings = await this.#settings()
    if ("cause" in settings) throw errors.quoteFailed(problems.taxUnavailable(settings.cause))
    return settings
  }

  /** The rate of an address in a state, before any exemption. */
  async taxRate(
    address: TaxAddress,
    role: TaxAddressRole,
    settings: CurrentSettings,
  ): Promise<{ percent: number; source: QuoteSource } | QuoteProblem> {
    const calculation = taxCalculation(address)
    const isOwn = settings.tax_source === "rule_files"
    const quote = isOwn
      ? { ...this.#fromRules(calculation, settings), source: "rule_files" as const }
      : await this.#fetcher.fetch(calculation, this.#account(settings))
    if (quote.kind === "figure") return { percent: quote.value, source: quote.source }
    if (quote.kind === "refusal") return problems.taxRefused(quote.reason, role)
    return isOwn ? problems.noTaxRate(quote.cause) : problems.taxUnavailable(quote.cause)
  }

  /** Opens the connection for the rate of an address that a cart is being given. */
  async connectForTax(address: TypedAddress, until: AbortSignal): Promise<void> {
    const place = taxPlace(address)
    const settings = await this.#services.first_data.settings.read()
    if (place.kind !== "state" || settings.tax_source !== "gateway") return
    await this.#fetcher.connectAhead(this.#account(settings), until, taxCalculation(place))
  }

  /** Whether the price is cached cannot be known before Medusa has changed the cart. */
  async connectForShipping(until: AbortSignal): Promise<void> {
    const settings = await this.#services.first_data.settings.read()
    if (settings.shipping_source !== "gateway") return
    await this.#fetcher.connectAhead(this.#account(settings), until)
  }

  #fromRules(calculation: Calculation, settings: CurrentSettings): CalcResult {
    const result = calculation.fromRules(settings)
    if (result.kind === "failure") this.#warn(`${result.cause} The change was refused.`)
    return result
  }

  async #settings(): Promise<CurrentSettings | CalcFailure> {
    const settings = await orSetupFailure(() => this.#services.first_data.settings.read())
    if ("cause" in settings) this.#warn(settings.cause)
    return settings
  }

  #account(settings: CurrentSettings): QuoteAccount {
    const { environment, store_numbers, version } = settings
    const { accounts } = this.#services.first_data
    return {
      scope: [environment, store_numbers[environment], version].join("|"),
      connect: () => orSetupFailure(() => accounts.client(destinationOf(settings))),
      fallback: settings.on_outage === "use_rule_files" ? settings : null,
    }
  }

  #warn(message: string): void {
    void this.#services.first_data.notices.report("quotes", `Shipping and tax: ${message}`)
  }
}

async function orSetupFailure<T>(work: () => Promise<T>): Promise<T | CalcFailure> {
  try {
    return await work()
  } catch (error) {
    if (error instanceof SetupError) return failure(error.message)
    throw error
  }
}

const instances = new WeakMap<object, Quotes>()

/** One for each store, so that both providers learn of an outage together. */
export function quotesOf(services: QuoteServices): Quotes {
  const quotes = instances.get(services.first_data) ?? new Quotes(services)
  instances.set(services.first_data, quotes)
  return quotes
}
