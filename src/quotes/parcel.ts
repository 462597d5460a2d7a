import type { BigNumberInput } from "@medusajs/framework/types"
import { MathBN } from "@medusajs/framework/utils"
import { toCents, totalOf } from "../framework"
import type { Settings } from "../modules/first-data/settings/schema"
import { sumCents, type Cents } from "../money"

type WeightUnit = Settings["store_weight_unit"]
type ParcelSettings = Pick<
  Settings,
  "store_weight_unit" | "file_weight_unit" | "default_weight" | "shipping_total_after_discounts"
>

/** One line of a cart or an order. Weights are of one piece, in the store's unit. */
export interface ParcelItem {
  quantity: number
  /** Price times quantity, before discounts and tax. */
  total: Cents
  /** Its share of the discounts, which may have fractions of a cent. */
  discount?: BigNumberInput
  requiresShipping: boolean
  variantWeight?: number | null
  productWeight?: number | null
}

/** The same in Medusa's fields. */
export interface WeighedLine {
  unit_price: BigNumberInput
  requires_shipping?: boolean
  variant?: { weight?: number | null } | null
  product?: { weight?: number | null } | null
  adjustments?: { amount: BigNumberInput }[]
}

export const WEIGHED_FIELDS = [
  "unit_price",
  "requires_shipping",
  "variant.weight",
  "product.weight",
]

export function parcelItemOf(line: WeighedLine, quantity: BigNumberInput): ParcelItem {
  return {
    quantity: MathBN.convert(quantity).toNumber(),
    total: toCents(MathBN.mult(line.unit_price, quantity)),
    discount: totalOf(line.adjustments ?? []),
    requiresShipping: line.requires_shipping !== false,
    variantWeight: line.variant?.weight,
    productWeight: line.product?.weight,
  }
}

export function carrierOf(optionData: Record<string, unknown> | null | undefined): number | null {
  const carrier = String(optionData?.carrier)
  return /^\d{1,9}$/.test(carrier) ? Number(carrier) : null
}

export interface Parcel {
  /** In the shipping file's unit. */
  weight: number
  items: number
  totalCents: number
}

const GRAMS: Record<WeightUnit, number> = { g: 1, kg: 1000, oz: 28.349523125, lb: 453.59237 }
const MILLIONTH = 0.000001

/** To the gateway's six decimals, so that 80 oz is 5 lb and not a hair more. */
export function convertWeight(weight: number, from: WeightUnit, to: WeightUnit): number {
  if (!(weight > 0)) return 0
  return Math.max(MILLIONTH, Number(((weight * GRAMS[from]) / GRAMS[to]).toFixed(6)))
}

export function needsShipping({ requiresShipping, quantity }: ParcelItem): boolean {
  return requiresShipping && quantity > 0
}

export function parcelOf(items: readonly ParcelItem[], settings: ParcelSettings): Parcel {
  const shipped = items.filter(needsShipping)
  const sum = (amountOf: (item: ParcelItem) => number): number =>
    shipped.reduce((total, item) => total + amountOf(item), 0)
  // Imports write 0 for a weight that nobody knows.
  const weightOf = ({ variantWeight, productWeight }: ParcelItem): number =>
    [variantWeight, productWeight].find((weight) => weight && weight > 0) ?? settings.default_weight

  const weight = sum((item) => weightOf(item) * item.quantity)
  const discounts = settings.shipping_total_after_discounts
    ? shipped.map((item) => item.discount ?? 0)
    : []
  const total = sumCents(shipped.map((item) => item.total)) - toCents(MathBN.sum(0, ...discounts))
  return {
    weight: convertWeight(weight, settings.store_weight_unit, settings.file_weight_unit),
    items: Math.ceil(sum((item) => item.quantity)),
    // The gateway refuses a total of zero. Free goods belong in the first range.
    totalCents: Math.max(1, total),
  }
}
