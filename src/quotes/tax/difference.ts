import type { BigNumberInput } from "@medusajs/framework/types"
import { decorateCartTotals } from "@medusajs/framework/utils"
import { readOne, toCents, under } from "../../framework"
import type { Cents } from "../../money"
import { isProblemCode } from "../problems"
import { reviewTax, type TaxChange } from "./review"
import type { TaxServices } from "./services"

/** The tax that a cart was sold with, and what it should have been or why that is not known. */
export type TaxDifference = { charged: Cents } & ({ due: Cents } | { cause: string })

interface PricedCart {
  items: { id: string }[]
  shipping_methods: { id: string }[]
}

const LINE_FIELDS = ["id", "is_tax_inclusive", "tax_lines.rate", "adjustments.*"]
const CART_FIELDS = [
  "currency_code",
  ...under("items", ["unit_price", "quantity", ...LINE_FIELDS]),
  ...under("shipping_methods", ["amount", ...LINE_FIELDS]),
]

/** For a cart that has become an order. It changes nothing. */
export async function readTaxDifference(
  services: TaxServices,
  id: string,
): Promise<TaxDifference | undefined> {
  const { changes, cause } = await reviewSoldCart(services, id)
  if (!changes.length && !cause) return undefined
  const cart = await readOne<PricedCart>(services, "cart", CART_FIELDS, { id })
  if (!cart) return undefined
  const charged = taxTotalOf(cart, [])
  if (cause) return { charged, cause }
  const due = taxTotalOf(cart, changes)
  return due === charged ? undefined : { charged, due }
}

async function reviewSoldCart(
  services: TaxServices,
  id: string,
): Promise<{ changes: TaxChange[]; cause?: string }> {
  try {
    const { changes, gap } = await reviewTax(services, { entity: "cart", id, before: "payment" })
    return { changes, cause: gap && "Its address is incomplete." }
  } catch (error) {
    const { code } = error as { code?: string }
    if (!isProblemCode(code)) throw error
    const isAddress = code === "invalid_tax_address"
    return { changes: [], cause: isAddress ? "Its address is not valid." : "No rate could be had." }
  }
}

function taxTotalOf(cart: PricedCart, changes: TaxChange[]): Cents {
  // Medusa writes its totals into what it is given.
  const copy: PricedCart = JSON.parse(JSON.stringify(cart))
  for (const line of [...copy.items, ...copy.shipping_methods]) {
    const change = changes.find(({ lineId }) => lineId === line.id)
    if (change) Object.assign(line, { tax_lines: change.to.map(({ rate }) => ({ rate })) })
  }
  return toCents((decorateCartTotals(copy as never) as { tax_total: BigNumberInput }).tax_total)
}
