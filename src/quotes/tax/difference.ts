import type { BigNumberInput } from "@medusajs/framework/types"
import { decorateCartTotals } from "@medusajs/framework/utils"
import { readOne, toCents, under } from "../../framework"
import type { Cents } from "../../money"
import { isProblemCode } from "../problems"
import type { CartOrOrder } from "./read-sale"
import type { TaxChange, TaxReview } from "./review"
import type { TaxServices } from "./services"

/** The tax that something was sold with, and what it should be or why that is not known. */
export type TaxDifference = { charged: Cents } & ({ due: Cents; total: Cents } | { cause: string })

interface PricedSale {
  items: { id: string }[]
  shipping_methods: { id: string }[]
}

const LINE_FIELDS = ["id", "is_tax_inclusive", "tax_lines.rate", "adjustments.*"]
const FIELDS = [
  "currency_code",
  // Without it, an order comes with the adjustments of all its versions.
  "total",
  "credit_lines.amount",
  ...under("items", ["unit_price", "quantity", ...LINE_FIELDS]),
  ...under("shipping_methods", ["amount", ...LINE_FIELDS]),
]

/** What the changes of a review would do to the tax. It changes nothing. */
export async function readTaxDifference(
  services: TaxServices,
  { entity, id }: CartOrOrder,
  review: Promise<TaxReview>,
): Promise<TaxDifference | undefined> {
  const { changes, cause } = await withCause(review)
  if (!changes.length && !cause) return undefined
  const sale = await readOne<PricedSale>(services, entity, FIELDS, { id })
  if (!sale) return undefined
  const charged = totalsOf(sale, []).tax
  if (cause) return { charged, cause }
  const { tax: due, total } = totalsOf(sale, changes)
  return due === charged ? undefined : { charged, due, total }
}

async function withCause(
  review: Promise<TaxReview>,
): Promise<{ changes: TaxChange[]; cause?: string }> {
  try {
    const { changes, gap } = await review
    return { changes, cause: gap && "Its address is incomplete." }
  } catch (error) {
    const { code } = error as { code?: string }
    if (!isProblemCode(code)) throw error
    const isAddress = code === "invalid_tax_address"
    return { changes: [], cause: isAddress ? "Its address is not valid." : "No rate could be had." }
  }
}

function totalsOf(sale: PricedSale, changes: TaxChange[]): { tax: Cents; total: Cents } {
  // Medusa writes its totals into what it is given.
  const copy: PricedSale = JSON.parse(JSON.stringify(sale))
  for (const line of [...copy.items, ...copy.shipping_methods]) {
    const change = changes.find(({ lineId }) => lineId === line.id)
    if (change) Object.assign(line, { tax_lines: change.to.map(({ rate }) => ({ rate })) })
  }
  const totals = decorateCartTotals(copy as never) as Record<"tax_total" | "total", BigNumberInput>
  return { tax: toCents(totals.tax_total), total: toCents(totals.total) }
}
