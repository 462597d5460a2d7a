import type { MedusaError } from "@medusajs/framework/utils"
import { invalid, notAllowed } from "./define"

const asGiven = (words: string): string => words

/** Keyed by code. A quote brings its own words, which differ for the shopper and the merchant. */
export const QUOTE_ERRORS = {
  no_shipping_rate: notAllowed("no_shipping_rate", asGiven),
  shipping_unavailable: notAllowed("shipping_unavailable", asGiven),
  invalid_tax_address: invalid("invalid_tax_address", asGiven),
  tax_unavailable: notAllowed("tax_unavailable", asGiven),
  total_changed: notAllowed("total_changed", asGiven),
}

/** Why there is no price or no rate, in words for each of the people who may be asking. */
export interface QuoteProblem {
  code: keyof typeof QUOTE_ERRORS
  shopper: string
  merchant: string
}

export function quoteFailed(
  problem: QuoteProblem,
  reader: "shopper" | "merchant" = "shopper",
): MedusaError {
  return QUOTE_ERRORS[problem.code](problem[reader])
}
