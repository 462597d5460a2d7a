import type { FilterableTaxRateProps, ITaxModuleService } from "@medusajs/framework/types"
import { MathBN } from "@medusajs/framework/utils"
import { regionCode } from "../../places"
import type { Sale, SaleItem, SaleMethod, TaxLine } from "./sale"

export const TAX_NAME = "Sales tax"

export type Rate = Pick<TaxLine, "code" | "rate" | "description" | "tax_rate_id">

interface Configured {
  id?: string
  rate: number | null
  code: string | null
  name: string
}

/** A rate of Medusa's tax region for the US, or of one of its states. */
export interface MerchantRate extends Configured {
  is_default: boolean
  is_combinable: boolean
  tax_region: { province_code: string | null }
  rules: { reference: string; reference_id: string }[]
}

/** What an override can name, the most specific first. */
function referencesOf(line: SaleItem | SaleMethod): [string, string | null | undefined][] {
  if ("amount" in line) return [["shipping_option", line.shipping_option_id]]
  return [
    ["product", line.product_id],
    ["product_type", line.product_type_id],
  ]
}

/**
 * Medusa hands a provider the rates of the shipping address alone, and finds a state's only if the
 * shopper spelled it as the merchant did. So they are read again.
 */
export async function readMerchantRates(
  tax: Pick<ITaxModuleService, "listTaxRates">,
  { items, shipping_methods }: Sale,
): Promise<MerchantRate[]> {
  const references = [...items, ...shipping_methods].flatMap(referencesOf)
  const reference_id = references.flatMap(([, id]) => id ?? [])
  const filter = {
    tax_region: { country_code: "us" },
    $or: [{ is_default: true }, { rules: { reference_id } }],
  }
  const relations = ["tax_region", "rules"]
  const rates: unknown[] = await tax.listTaxRates(filter as FilterableTaxRateProps, { relations })
  return rates as MerchantRate[]
}

/** What the merchant has set in Medusa for a line in a state. */
export function merchantRatesFor(
  rates: MerchantRate[],
  line: SaleItem | SaleMethod,
  state: string | null,
): Partial<Record<"override" | "ofState" | "ofCountry", Rate>> {
  const country = rates.filter(({ tax_region }) => !tax_region.province_code)
  const local = rates.filter(
    ({ tax_region }) => state && regionCode(tax_region.province_code) === state,
  )
  const overrideIn = (region: MerchantRate[]): MerchantRate | undefined =>
    referencesOf(line).flatMap(([reference, id]) =>
      region.filter(({ rules }) =>
        rules.some((rule) => rule.reference === reference && rule.reference_id === id),
      ),
    )[0]
  const defaultIn = (region: MerchantRate[]): MerchantRate | undefined =>
    region.find(({ is_default }) => is_default)
  const withParent = (rate: MerchantRate | undefined): Rate | undefined => {
    const combines = rate?.is_combinable && local.includes(rate)
    const parent = combines ? (overrideIn(country) ?? defaultIn(country)) : undefined
    return rate && combined(parent ? [rate, parent] : [rate])
  }
  return {
    override: withParent(overrideIn(local) ?? overrideIn(country)),
    ofState: withParent(defaultIn(local)),
    ofCountry: withParent(defaultIn(country)),
  }
}

/** Combined rates become one: Medusa would save two lines of one item over each other. */
export function combined(rates: readonly Configured[]): Rate {
  return {
    tax_rate_id: rates[0]?.id,
    rate: MathBN.sum(0, ...rates.map(({ rate }) => rate ?? 0)).toNumber(),
    code: rates.flatMap(({ code }) => code ?? []).join("+") || "none",
    description: rates.map(({ name }) => name).join(" + ") || TAX_NAME,
  }
}
