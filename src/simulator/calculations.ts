import { regionOfZip } from "../places"
import { carriersOf, priceShipping, taxRate } from "../rates"
import { taxOnBig } from "../rates/fulltax"
import { PER_POUND } from "../rates/shipping-price"
import { isInUs, passesAsState } from "./addresses"
import type { Handler } from "./new-orders"
import { invalid } from "./refusals"
import { formatAmount, parseAmount } from "./validation"
import { municipalPercent } from "./municipal-rates"

const SHIPPING_ERRORS = {
  invalid_criteria: "ShipErr_InvalidCriteria",
  invalid_country: "ShipErr_InvalidCountry",
  invalid_state: "ShipErr_InvalidState",
}

export const calcshipping: Handler = ({ shipping = {} }, { rules, behaviour }) => {
  if (!rules.shipping) throw invalid("ShipErr_InvalidSyntax")
  if (isInUs(shipping) && !passesAsState(shipping.state, behaviour)) {
    throw invalid(SHIPPING_ERRORS.invalid_state)
  }
  const carrier = shipping.carrier === undefined ? undefined : decimal(shipping.carrier)
  const shipment = {
    country: shipping.country,
    state: shipping.state,
    carrier,
    weight: decimal(shipping.weight) / PER_POUND[behaviour.weightUnit],
    items: decimal(shipping.items),
    totalCents: Number(parseAmount(shipping.total)),
  }
  const price = priceShipping(rules.shipping, shipment, behaviour)
  if (price.ok) return { shipping: formatAmount(BigInt(price.cents)) }
  if (price.error !== "no_rate") throw invalid(SHIPPING_ERRORS[price.error])

  // The manual has no error for a shipment with no rate, so blame the field that found no zone.
  const carriers = carriersOf(rules.shipping)
  if (carrier !== undefined && carriers.length > 0 && !carriers.includes(carrier)) {
    throw invalid(SHIPPING_ERRORS.invalid_criteria)
  }
  throw invalid(isInUs(shipping) ? SHIPPING_ERRORS.invalid_state : SHIPPING_ERRORS.invalid_country)
}

export const calctax: Handler = ({ shipping, billing, payment }, { rules, behaviour }) => {
  if (!rules.tax) throw invalid("TaxErr_InvalidFullTax")
  const address = shipping?.state || shipping?.zip ? shipping : billing
  const state = address?.state?.toUpperCase() ?? ""
  const zip = address?.zip ?? ""
  const subtotal = parseAmount(payment?.subtotal)
  if (!passesAsState(state, behaviour)) throw invalid("TaxErr_InvalidState")
  if (regionOfZip(zip) !== state) throw invalid("TaxErr_InvalidZip")
  if (!subtotal) throw invalid("TaxErr_InvalidTotal")

  const rate = taxRate(rules.tax, state)
  if (rate.kind === "none") return { tax: formatAmount(0n) }
  const percent = rate.kind === "rate" ? rate.percent : municipalPercent(zip)
  return { tax: formatAmount(taxOnBig(subtotal, percent)) }
}

function decimal(text = ""): number {
  return /^[\d.]+$/.test(text) ? Number(text) : NaN
}
