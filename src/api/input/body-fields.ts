import { z } from "zod"
import { INTERVAL_UNITS } from "../../dates"
import { toCents } from "../../framework"
import { looksLikeCardNumber } from "../../gateway"
import { typedDollars } from "../../modules/first-data/settings/schema"

/** A merchant's own words, which are stored. */
export const noteField = z
  .string()
  .trim()
  .max(1000)
  .refine((text) => !text.includes("\0"), "A note cannot hold a null character.")
  .refine((text) => !looksLikeCardNumber(text), "A note must not hold a card number.")
  .nullish()
  .transform((text) => text || null)

export const amountField = typedDollars
  .transform((amount) => toCents(amount))
  .refine((amount) => amount > 0, "Enter an amount above zero.")

export const intervalField = z.strictObject({
  count: z.int().min(1).max(99),
  unit: z.enum(INTERVAL_UNITS),
})
