import type { BigNumberInput } from "@medusajs/framework/types"
import { MathBN } from "@medusajs/framework/utils"
import { cents, type Cents } from "../money"

const ROUND_HALF_UP = 4

/** The one place where Medusa's fractions of a cent are rounded. */
export function toCents(amount: BigNumberInput): Cents {
  // Medusa hands back what it stored as a double, and the amount must come to the same cents then.
  const asStored = MathBN.convert(amount).toNumber()
  // Adding zero turns the -0 of a tiny negative amount into 0.
  return cents(MathBN.mult(asStored, 100).integerValue(ROUND_HALF_UP).toNumber() + 0)
}

/** Adds Medusa's amounts without rounding them. */
export function totalOf(records: readonly { amount: BigNumberInput }[]): BigNumberInput {
  return MathBN.sum(0, ...records.map(({ amount }) => amount))
}
