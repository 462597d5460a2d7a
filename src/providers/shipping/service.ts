import type {
  CalculatedShippingOptionPrice,
  CreateFulfillmentResult,
  CreateShippingOptionDTO,
  FulfillmentOption,
} from "@medusajs/framework/types"
import { AbstractFulfillmentProviderService } from "@medusajs/framework/utils"
import { errors } from "../../errors"
import { dollars } from "../../money"
import type { Services } from "../../payments/medusa"
import { carrierOf, noShippingRate, quotesOf, type QuoteServices } from "../../quotes"
import { noteProviderCall } from "../../quotes"
import { readConsignment, type PriceContext } from "./consignment"

type Data = Record<string, unknown>

const NOT_DOLLARS = noShippingRate("First Data prices shipping in US dollars only.")

function requireCarrier(optionData: Data | null | undefined): number {
  const carrier = carrierOf(optionData)
  if (carrier !== null) return carrier
  throw errors.noCarrier()
}

/**
 * Adapts Medusa's fulfillment interface to Calcshipping. The gateway only prices: it books no
 * carrier and prints no label, so fulfillments are records, as with Medusa's manual provider.
 */
export class CalcshippingProvider extends AbstractFulfillmentProviderService {
  static override identifier = "first-data"

  constructor(private readonly services: QuoteServices & Pick<Services, "query">) {
    super()
  }

  /** The dashboard copies the chosen one into the shipping option's `data`. */
  override async getFulfillmentOptions(): Promise<FulfillmentOption[]> {
    const { carriers } = await this.services.first_data.settings.read()
    return carriers.flatMap(({ number, name }) => [
      { id: `carrier-${number}`, name, carrier: number },
      { id: `carrier-${number}-return`, name, carrier: number, is_return: true },
    ])
  }

  override async validateOption(data: Data): Promise<boolean> {
    return carrierOf(data) !== null
  }

  override async canCalculate(option: CreateShippingOptionDTO): Promise<boolean> {
    // An update that leaves `data` alone arrives without it.
    if (!("id" in option) || option.data !== undefined) requireCarrier(option.data)
    return true
  }

  /** The shopper's own data is dropped, so that it cannot name another carrier. */
  override async validateFulfillmentData(optionData: Data): Promise<Data> {
    return { carrier: carrierOf(optionData) }
  }

  override async calculatePrice(
    optionData: Data,
    _shopperData: Data,
    context: object,
  ): Promise<CalculatedShippingOptionPrice> {
    noteProviderCall(this.services, "shippingOptionIds")
    const carrier = requireCarrier(optionData)
    const quotes = quotesOf(this.services)
    const { isCart, currency, address, items } = await readConsignment(
      this.services,
      context as PriceContext,
      await quotes.countsDiscounts(),
    )
    const quote =
      currency.toLowerCase() === "usd"
        ? await quotes.shipping(carrier, address, items)
        : NOT_DOLLARS
    if ("price" in quote) {
      const calculated_amount = Number(dollars(quote.price))
      return { calculated_amount, is_calculated_price_tax_inclusive: false }
    }
    // With no amount, a cart drops the option and carries on. An order would take it as free.
    if (isCart && quote.code === "no_shipping_rate") {
      return { is_calculated_price_tax_inclusive: false } as CalculatedShippingOptionPrice
    }
    throw errors.quoteFailed(quote, isCart ? "shopper" : "merchant")
  }

  override async createFulfillment(data: Data): Promise<CreateFulfillmentResult> {
    return { data, labels: [] }
  }

  override async createReturnFulfillment(fulfillment: Data): Promise<CreateFulfillmentResult> {
    return { data: (fulfillment.data as Data | null) ?? {}, labels: [] }
  }

  override async cancelFulfillment(): Promise<void> {}

  override async retrieveDocuments(): Promise<void> {}
}
