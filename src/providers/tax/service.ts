import type {
  ItemTaxCalculationLine,
  ItemTaxLineDTO,
  ITaxProvider,
  ShippingTaxCalculationLine,
  ShippingTaxLineDTO,
  TaxCalculationContext,
  TaxRateDTO,
} from "@medusajs/framework/types"
import { MathBN } from "@medusajs/framework/utils"
import { invalid, refused } from "../../framework"
import { quotesOf, TAX_PROVIDER_ID, taxPlaceName } from "../../quotes"
import type { LineRate, QuoteServices, TaxedLine } from "../../quotes"

type Rate = Omit<ItemTaxLineDTO, "line_item_id" | "provider_id">

const NAME = "Sales tax"

/** Adapts Medusa's tax interface to Calctax. Every line gets exactly one tax line. */
export class CalctaxProvider implements ITaxProvider {
  static identifier = "first-data"

  constructor(private readonly services: QuoteServices) {}

  getIdentifier(): string {
    return CalctaxProvider.identifier
  }

  async getTaxLines(
    itemLines: ItemTaxCalculationLine[],
    shippingLines: ShippingTaxCalculationLine[],
    { address, customer }: TaxCalculationContext,
  ): Promise<(ItemTaxLineDTO | ShippingTaxLineDTO)[]> {
    const lines = [...itemLines, ...shippingLines]
    const to = {
      country: address.country_code,
      state: address.province_code,
      zip: address.postal_code,
    }
    const quoted = await quotesOf(this.services).tax(
      to,
      customer?.customer_groups ?? [],
      lines.map((line): TaxedLine =>
        "line_item" in line
          ? { kind: "item", productTypeId: line.line_item.product_type_id }
          : { kind: "shipping" },
      ),
    )
    if (quoted && "code" in quoted) {
      throw (quoted.code === "invalid_tax_address" ? invalid : refused)(quoted.shopper, quoted.code)
    }

    const place = taxPlaceName(to)
    return lines.map((line, index) => ({
      ...(quoted?.[index] ? quotedRate(quoted[index]) : configuredRate(line.rates)),
      ...("line_item" in line
        ? { line_item_id: line.line_item.id }
        : { shipping_line_id: line.shipping_line.id }),
      provider_id: TAX_PROVIDER_ID,
      data: { source: quoted?.[index]?.source ?? "medusa", place },
    }))
  }
}

function quotedRate({ percent, state }: LineRate): Rate {
  return { rate: percent, code: `US-${state}`, name: NAME }
}

/** Combined rates become one: Medusa would save two lines of one item over each other. */
function configuredRate(rates: TaxRateDTO[]): Rate {
  return {
    rate_id: rates[0]?.id,
    rate: MathBN.sum(0, ...rates.map(({ rate }) => rate ?? 0)).toNumber(),
    code: rates.flatMap(({ code }) => code ?? []).join("+") || "none",
    name: rates.map(({ name }) => name).join(" + ") || NAME,
  }
}
