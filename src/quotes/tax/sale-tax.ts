import { MathBN } from "@medusajs/framework/utils"
import { errors } from "../../errors"
import type { CurrentSettings } from "../../modules/first-data/settings/store"
import { taxPlace, taxPlaceName, type TaxPlace } from "../address"
import { taxAddressIncomplete, taxAddressInvalid } from "../problems"
import type { QuoteProblem } from "../problems"
import { TAX_PROVIDER_ID } from "../provider-ids"
import { quotesOf } from "../quotes"
import { ownRate } from "../tax-calculation"
import { combined, merchantRatesFor, readMerchantRates, TAX_NAME } from "./merchant-rates"
import type { MerchantRate, Rate } from "./merchant-rates"
import type { RateSource, Sale, SaleItem, SaleMethod, TaxLine } from "./sale"
import type { TaxServices } from "./services"
import { readTaxedCustomer, taxableOf, taxContextOf } from "./tax-module"
import { addressOfItem, addressOfMethod, goodsOf, type TaxedAddress } from "./taxed-address"

type Sourced = Rate & { source: RateSource; follows_goods?: boolean }
type RatedPlace = Exclude<TaxPlace, { kind: "foreign" | "invalid" }>

const QUOTED: readonly unknown[] = ["gateway", "recent_answer", "rule_files"] satisfies RateSource[]
const RATE_DECIMALS = 6

/** Marks a line that we hand to another country's tax region, whose provider may be ours again. */
export const ABROAD_LINE_ID = "abroad"

/** Works out the one tax line of each line of a sale. Throws where there is no rate. */
export class SaleTax {
  /** Why the lines so far must not be sold: one has only the rate that stands in for an address. */
  gap: QuoteProblem | undefined

  private constructor(
    private readonly services: TaxServices,
    readonly sale: Sale,
    private readonly settings: CurrentSettings,
    private readonly merchantRates: MerchantRate[],
    private readonly isExemptCustomer: boolean,
  ) {}

  static async of(services: TaxServices, sale: Sale): Promise<SaleTax> {
    const [settings, rates] = await Promise.all([
      quotesOf(services).taxSettings(),
      readMerchantRates(services.tax, sale),
    ])
    return new SaleTax(services, sale, settings, rates, await isExempt(services, sale, settings))
  }

  /** For the same lines in another state, without reading anything again. */
  for(sale: Sale): SaleTax {
    const { services, settings, merchantRates, isExemptCustomer } = this
    return new SaleTax(services, sale, settings, merchantRates, isExemptCustomer)
  }

  async ofItem(item: SaleItem): Promise<TaxLine> {
    // What a gift card buys is taxed, so it needs no address of its own.
    if (item.is_giftcard)
      return { ...combined([]), provider_id: TAX_PROVIDER_ID, data: { source: "exempt" } }
    const isExemptType = this.settings.tax_exempt_product_type_ids.includes(
      item.product_type_id ?? "",
    )
    return this.lineAt(addressOfItem(this.sale, item), item, async (place, address) =>
      isExemptType ? exempt(place) : this.rateOfPlace(item, place, address),
    )
  }

  ofMethod(method: SaleMethod): Promise<TaxLine> {
    return this.lineAt(addressOfMethod(this.sale, method), method, async (place) => {
      const isListed = this.settings.shipping_taxed_states.includes(place.state ?? "")
      if (!isListed && place.kind === "state") return exempt(place)
      const { rate, source } = await this.rateOfGoods(method)
      // Medusa's own rates are for shipping too.
      if (!isListed && source !== "medusa") return exempt(place)
      return { ...quoted(place, rate), source, follows_goods: true }
    })
  }

  /** The rates of the goods that a method carries, weighted by their prices before discounts. */
  async rateOfGoods(method: SaleMethod): Promise<Pick<Sourced, "rate" | "source">> {
    const goods = goodsOf(this.sale, method)
    const lines = await Promise.all(
      goods.map(async (item) => (item.isSold ? item.tax_lines : [await this.ofItem(item)])),
    )
    const prices = goods.map((item) => MathBN.mult(item.unit_price, item.quantity).toNumber())
    const weights = sum(prices) > 0 ? prices : goods.map((item) => Number(item.quantity))
    const rates = lines.map((each) => sum(each.map(({ rate }) => Number(rate))))
    const rate = sum(rates.map((each, index) => each * (weights[index] ?? 0))) / (sum(weights) || 1)
    const taxed = lines.flat().find((line) => Number(line.rate) > 0)
    return { rate: Number(rate.toFixed(RATE_DECIMALS)), source: taxed?.data?.source ?? "exempt" }
  }

  private async lineAt(
    address: TaxedAddress,
    line: SaleItem | SaleMethod,
    ordinaryRate: (place: RatedPlace, address: TaxedAddress) => Promise<Sourced>,
  ): Promise<TaxLine> {
    const place = taxPlace(address)
    if (place.kind === "invalid")
      throw errors.quoteFailed(taxAddressInvalid(place.field, address.role))
    const rateHere = async (): Promise<Sourced> => {
      if (place.kind === "foreign") return this.rateAbroad(line, place.country, address)
      if (this.isExemptCustomer) return exempt(place)
      const { override } = merchantRatesFor(this.merchantRates, line, place.state)
      return override ? { ...override, source: "override" } : ordinaryRate(place, address)
    }
    const { source, follows_goods, ...rate } = await rateHere()
    const data = { source, place: taxPlaceName(place), ...(follows_goods && { follows_goods }) }
    return { ...rate, provider_id: TAX_PROVIDER_ID, data }
  }

  private async rateOfPlace(
    item: SaleItem,
    place: RatedPlace,
    address: TaxedAddress,
  ): Promise<Sourced> {
    if (place.kind === "state") return this.rateOfState(item, place, address)
    const { ofState, ofCountry } = merchantRatesFor(this.merchantRates, item, place.state)
    if (place.kind === "incomplete") {
      if (this.settings.on_incomplete_address === "refuse") {
        this.gap ??= taxAddressIncomplete(address.role, place.state !== null)
      }
      return { ...(ofState ?? ofCountry ?? combined([])), source: "medusa" }
    }

    // No state taxes these places, and the US region's own rate is not meant for them.
    const own = ownRate(this.settings, place.state)
    if (own !== undefined) return { ...quoted(place, own), source: "rule_files" }
    if (ofState) return { ...ofState, source: "medusa" }
    return place.kind === "territory" ? this.rateAbroad(item, place.state, address) : exempt(place)
  }

  private async rateOfState(
    { tax_lines: [last] }: SaleItem,
    place: TaxPlace & { kind: "state" },
    { role }: TaxedAddress,
  ): Promise<Sourced> {
    // A line keeps the gateway's rate for its address, so that paying needs no new quote.
    const { source, place: lastPlace } = last?.data ?? {}
    const isKept = this.settings.tax_source === "gateway" && lastPlace === taxPlaceName(place)
    if (last && source && isKept && QUOTED.includes(source)) {
      return { ...quoted(place, Number(last.rate)), source }
    }
    const quote = await quotesOf(this.services).taxRate(place, role, this.settings)
    if ("code" in quote) throw errors.quoteFailed(quote)
    return { ...quoted(place, quote.percent), source: quote.source }
  }

  /** Whatever that country's tax region gives, through its own provider. */
  private async rateAbroad(
    line: SaleItem | SaleMethod,
    country: string | null,
    { given }: TaxedAddress,
  ): Promise<Sourced> {
    if (!country) return { ...combined([]), source: "medusa" }
    const { services, sale } = this
    const customer = await readTaxedCustomer(services, sale.customer_id)
    const context = taxContextOf(sale, { ...given, country_code: country.toLowerCase() }, customer)
    const taxable = { ...taxableOf(sale, line), id: ABROAD_LINE_ID }
    const lines = await services.tax.getTaxLines([taxable], context)
    return { ...combined(lines.map((each) => ({ ...each, id: each.rate_id }))), source: "medusa" }
  }
}

async function isExempt(
  services: TaxServices,
  { customer_id: id }: Sale,
  { tax_exempt_customer_group_ids: exemptIds }: CurrentSettings,
): Promise<boolean> {
  if (!exemptIds.length) return false
  const customer = await readTaxedCustomer(services, id)
  return customer?.groups?.some((group) => exemptIds.includes(group.id)) ?? false
}

function quoted({ state }: RatedPlace, rate: number): Rate {
  return { rate, code: state ? `US-${state}` : "US", description: TAX_NAME }
}

function exempt(place: RatedPlace): Sourced {
  return { ...quoted(place, 0), source: "exempt" }
}

function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0)
}
