import type {
  ItemTaxCalculationLine,
  ItemTaxLineDTO,
  ITaxProvider,
  ShippingTaxCalculationLine,
  ShippingTaxLineDTO,
  TaxCalculationContext,
} from "@medusajs/framework/types"
import { typedAddressOf, combined, TAX_PROVIDER_ID, taxPlace, taxPlaceName } from "../../quotes"
import { noteProviderCall } from "../../quotes"
import type { TaxLine, TaxServices } from "../../quotes"
import { readSaleTax, shippingAddressOf, taxedItem, taxedMethod } from "./taxed-sale"

/** Adapts Medusa's tax interface to ours. Every line gets exactly one tax line. */
export class CalctaxProvider implements ITaxProvider {
  static identifier = "first-data"

  constructor(private readonly services: TaxServices) {}

  getIdentifier(): string {
    return CalctaxProvider.identifier
  }

  async getTaxLines(
    itemLines: ItemTaxCalculationLine[],
    shippingLines: ShippingTaxCalculationLine[],
    context: TaxCalculationContext,
  ): Promise<(ItemTaxLineDTO | ShippingTaxLineDTO)[]> {
    noteProviderCall(this.services, "taxedCountries")
    const tax = await readSaleTax(this.services, itemLines, shippingLines, context)
    const place = taxPlaceName(taxPlace(typedAddressOf(shippingAddressOf(context))))

    const taxLineOf = async (
      line: ItemTaxCalculationLine | ShippingTaxCalculationLine,
    ): Promise<TaxLine> => {
      if (!tax) return { ...combined(line.rates), data: { source: "medusa", place } }
      return "line_item" in line
        ? tax.ofItem(taxedItem(tax.sale, line))
        : tax.ofMethod(taxedMethod(tax.sale, line))
    }
    return Promise.all(
      [...itemLines, ...shippingLines].map(async (line) => {
        const { rate, code, description, tax_rate_id, data } = await taxLineOf(line)
        const rate_id = tax_rate_id ?? undefined
        const name = description ?? ""
        const taxLine = { rate, code, data, name, rate_id, provider_id: TAX_PROVIDER_ID }
        return "line_item" in line
          ? { ...taxLine, line_item_id: line.line_item.id }
          : { ...taxLine, shipping_line_id: line.shipping_line.id }
      }),
    )
  }
}
