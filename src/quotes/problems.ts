import { QUOTE_ERRORS, type QuoteProblem } from "../errors"
import { REASONS, type Reason } from "../gateway"

export type { QuoteProblem }

export type TaxAddressRole = "shipping" | "billing" | "pickup"

const TRY_AGAIN = "Try again in a minute, or contact the store."

export function isProblemCode(code: unknown): boolean {
  return typeof code === "string" && Object.hasOwn(QUOTE_ERRORS, code)
}

const forAnyone = (code: QuoteProblem["code"], message: string): QuoteProblem => ({
  code,
  shopper: message,
  merchant: message,
})

export const TOTAL_CHANGED = forAnyone(
  "total_changed",
  "The total has changed with the sales tax, and the order has not been charged. Review it and try again.",
)

export function noShippingRate(merchant: string): QuoteProblem {
  return { code: "no_shipping_rate", shopper: "This option is not available.", merchant }
}

export const NO_DESTINATION = noShippingRate(
  "Shipping cannot be priced until the address has a country and, in the US, a valid state or ZIP code.",
)

export function shippingRefused(reason: Reason, weight: number): QuoteProblem {
  return noShippingRate(
    reason === "shipping_invalid_criteria" && weight === 0
      ? "The items have no weight, so shipping cannot be priced. Give the products one, or set a default weight under Settings → First Data."
      : REASONS[reason].merchant,
  )
}

export function shippingUnavailable(merchant: string): QuoteProblem {
  const shopper = `We cannot work out shipping right now. ${TRY_AGAIN}`
  return { code: "shipping_unavailable", shopper, merchant }
}

export function taxUnavailable(merchant: string): QuoteProblem {
  const shopper = `We cannot work out the sales tax right now. ${TRY_AGAIN}`
  return { code: "tax_unavailable", shopper, merchant }
}

/** The store's own files lack the rate, so trying again will not help. */
export function noTaxRate(merchant: string): QuoteProblem {
  const shopper = "We cannot work out the sales tax for this address. Contact the store."
  return { code: "tax_unavailable", shopper, merchant }
}

export function taxAddressInvalid(field: "state" | "zip", role: TaxAddressRole): QuoteProblem {
  if (role === "pickup") return PICKUP_WITHOUT_ADDRESS
  return forAnyone(
    "invalid_tax_address",
    field === "state"
      ? `Check the state of the ${role} address: it must be a US state, such as TX or Texas.`
      : `Check the ZIP code of the ${role} address: it must have five digits and belong to the state.`,
  )
}

export function taxRefused(reason: Reason, role: TaxAddressRole): QuoteProblem {
  return taxAddressInvalid(reason.endsWith("invalid_state") ? "state" : "zip", role)
}

export function taxAddressIncomplete(role: TaxAddressRole, hasState: boolean): QuoteProblem {
  if (role === "pickup") return PICKUP_WITHOUT_ADDRESS
  return forAnyone(
    "invalid_tax_address",
    `Enter the ${hasState ? "" : "state and "}ZIP code of the ${role} address, so that we can work out the sales tax.`,
  )
}

const PICKUP_WITHOUT_ADDRESS = forAnyone(
  "invalid_tax_address",
  "We cannot work out the sales tax, because the pickup location's address has no valid state and ZIP code. Choose another option, or contact the store.",
)
