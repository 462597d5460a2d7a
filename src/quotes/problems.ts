import { REASONS, type Reason } from "../gateway"

const CODES = [
  "no_shipping_rate",
  "shipping_unavailable",
  "invalid_tax_address",
  "tax_unavailable",
] as const

/** Why there is no price or no rate, in words for each of the people who may be asking. */
export interface Problem {
  code: (typeof CODES)[number]
  shopper: string
  merchant: string
}

const TRY_AGAIN = "Try again in a minute, or contact the store."

export function isProblemCode(code: unknown): boolean {
  return CODES.some((each) => each === code)
}

export function noShippingRate(merchant: string): Problem {
  return { code: "no_shipping_rate", shopper: "This option is not available.", merchant }
}

export const NO_DESTINATION = noShippingRate(
  "Shipping cannot be priced until the address has a country and, in the US, a valid state.",
)

export function shippingRefused(reason: Reason, weight: number): Problem {
  return noShippingRate(
    reason === "shipping_invalid_criteria" && weight === 0
      ? "The items have no weight, so shipping cannot be priced. Give the products one, or set a default weight under Settings → First Data."
      : REASONS[reason].merchant,
  )
}

export function shippingUnavailable(merchant: string): Problem {
  const shopper = `We cannot work out shipping right now. ${TRY_AGAIN}`
  return { code: "shipping_unavailable", shopper, merchant }
}

export function taxUnavailable(merchant: string): Problem {
  const shopper = `We cannot work out the sales tax right now. ${TRY_AGAIN}`
  return { code: "tax_unavailable", shopper, merchant }
}

export function taxRefused(reason: Reason): Problem {
  const message = reason.endsWith("invalid_state")
    ? "Check the state of the shipping address: it must be a US state, such as TX or Texas."
    : "Check the ZIP code of the shipping address: it must have five digits and belong to the state."
  return { code: "invalid_tax_address", shopper: message, merchant: message }
}
