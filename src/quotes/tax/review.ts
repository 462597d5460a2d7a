import type { BigNumberInput } from "@medusajs/framework/types"
import { MathBN } from "@medusajs/framework/utils"
import { readOne } from "../../framework"
import { locate } from "../../places"
import type { QuoteProblem } from "../problems"
import { TAX_PROVIDER_ID } from "../provider-ids"
import { readSale, type CartOrOrder } from "./read-sale"
import { untaxed, type Sale, type SaleMethod, type TaxLine } from "./sale"
import { SaleTax } from "./sale-tax"
import type { TaxServices } from "./services"
import { addressOfItem } from "./taxed-address"

export interface TaxSubject extends CartOrOrder {
  /** What is about to happen to it, if that changes what is looked at. */
  before?: "session" | "payment" | "conversion" | "edit"
}

export interface TaxChange {
  kind: "item" | "shipping"
  lineId: string
  from: TaxLine[]
  to: TaxLine[]
}

export interface TaxReview {
  changes: TaxChange[]
  /** Why it must not be sold, even with the changes. */
  gap?: QuoteProblem
}

/** A cart keeps its rates as 32-bit floats. */
const RATE_TOLERANCE = 0.00001

/** The countries whose tax regions use our provider. */
export async function readTaxedCountries({ tax }: TaxServices): Promise<string[]> {
  const filter = { provider_id: TAX_PROVIDER_ID, parent_id: null } as object
  const regions = await tax.listTaxRegions(filter, { select: ["country_code"] })
  return regions.map(({ country_code }) => country_code)
}

/**
 * Compares the tax lines of a cart or an order with those that it should have now. Medusa asks a
 * provider only on some changes: not of the billing address, a quantity or the way of delivery.
 */
export async function reviewTax(services: TaxServices, subject: TaxSubject): Promise<TaxReview> {
  const sale = await readOurSale(services, subject)
  if (!sale) return { changes: [] }
  // Medusa asks for new rates when it converts a draft, so the merchant should see those.
  const tax = await SaleTax.of(services, subject.before === "conversion" ? untaxed(sale) : sale)
  const ofSoldMethod = async (method: SaleMethod): Promise<TaxLine[]> => {
    const [line] = method.tax_lines
    if (subject.before !== "edit" || !line?.data?.follows_goods) return method.tax_lines
    return [{ ...line, rate: (await tax.rateOfGoods(method)).rate }]
  }

  const wanted = await Promise.all([
    ...sale.items
      // Medusa gives a cart's gift card no tax line, and it needs none.
      .filter((item) => !item.isSold && (!item.is_giftcard || item.tax_lines.length > 0))
      .map(async (item) => changeOf("item", item, [await tax.ofItem(item)])),
    ...sale.shipping_methods.map(async (method) =>
      changeOf(
        "shipping",
        method,
        method.isSold ? await ofSoldMethod(method) : [await tax.ofMethod(method)],
      ),
    ),
  ])
  const gap = tax.gap && !(await isFree(services, subject, sale)) ? tax.gap : undefined
  return { changes: wanted.filter(({ from, to }) => !isSameTax(from, to)), gap }
}

export function changeOf(
  kind: TaxChange["kind"],
  { id, tax_lines }: { id: string; tax_lines: TaxLine[] },
  to: TaxLine[],
): TaxChange {
  return { kind, lineId: id, from: tax_lines.map(plainLine), to: to.map(plainLine) }
}

function plainLine({ code, rate, description, provider_id, tax_rate_id, data }: TaxLine): TaxLine {
  return { code, rate: Number(rate), description, provider_id, tax_rate_id, data }
}

function isSameTax(from: TaxLine[], to: TaxLine[]): boolean {
  const isSame = (line: TaxLine, other?: TaxLine): boolean =>
    Math.abs(line.rate - (other?.rate ?? NaN)) < RATE_TOLERANCE &&
    line.data?.place === other?.data?.place &&
    line.data?.follows_goods === other?.data?.follows_goods
  return from.length === to.length && from.every((line, index) => isSame(line, to[index]))
}

/** No rate can matter to a cart that a discount has made free. */
async function isFree(services: TaxServices, owner: CartOrOrder, sale: Sale): Promise<boolean> {
  const { entity, id } = owner
  if (sale.items.some((item) => item.isSold)) return false
  type Totals = Record<"item_total" | "shipping_total", BigNumberInput>
  const totals = await readOne<Totals>(services, entity, ["item_total", "shipping_total"], { id })
  return MathBN.lte(MathBN.add(totals?.item_total ?? 0, totals?.shipping_total ?? 0), 0)
}

interface SaleStatus {
  completed_at?: unknown
  is_draft_order?: boolean
  region_id?: string | null
}

/** Whether it is past the step that it is being checked for. */
function isClosed(
  { completed_at, is_draft_order }: SaleStatus,
  before: TaxSubject["before"],
): boolean {
  const isPlacedOrder = is_draft_order === false
  // Medusa marks a cart as completed before it asks for the payment.
  if (before === "payment") return isPlacedOrder
  if (before === "session" && isPlacedOrder) return true
  return Boolean(completed_at)
}

/** Reads as little as it takes to learn that a cart or an order is not ours to tax. */
async function readOurSale(services: TaxServices, subject: TaxSubject): Promise<Sale | undefined> {
  const countries = await readTaxedCountries(services)
  if (!countries.length) return undefined
  const { entity, id, before } = subject
  const fields = [entity === "cart" ? "completed_at" : "is_draft_order", "region_id"]
  const status = await readOne<SaleStatus>(services, entity, fields, { id })
  if (!status?.region_id || isClosed(status, before)) return undefined

  const filter = { id: status.region_id, countries: { iso_2: countries } }
  const region = await readOne<{ automatic_taxes: boolean }>(
    services,
    "region",
    ["automatic_taxes"],
    filter,
  )
  const sale = region && (await readSale(services, subject))
  if (!sale) return undefined
  const providers = sale.items.flatMap((item) => item.tax_lines.map((line) => line.provider_id))
  if (providers.includes(TAX_PROVIDER_ID)) return sale
  return region.automatic_taxes && isTaxedIn(countries, sale) ? sale : undefined
}

/** Medusa chooses the provider by the shipping address, which may not be the one that is taxed. */
function isTaxedIn(countries: string[], sale: Sale): boolean {
  const shippedTo = sale.shipping_address?.country_code?.toLowerCase()
  if (shippedTo && countries.includes(shippedTo)) return true
  return sale.items.some((item) => {
    const { kind, country } = locate(addressOfItem(sale, item))
    const isAnotherProviders = item.tax_lines.length > 0 && country?.toLowerCase() === shippedTo
    return kind !== "foreign" && countries.includes("us") && !isAnotherProviders
  })
}
