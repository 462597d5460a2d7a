import { cents, dollars } from "../money"
import { taxOn } from "../rates"
import type { TypedAddress } from "../places"
import { shippingDestination, taxPlace, type TaxPlace } from "./address"
import { calculateShipping } from "./military"
import type { Parcel } from "./parcel"
import { NO_DESTINATION, shippingRefused, taxAddressInvalid, taxRefused } from "./problems"
import { failure } from "./calculation"
import type { CalcResult, Calculation, Calculator, RuleTexts } from "./calculation"
import { shippingCalculation, type AddressedParcel } from "./shipping-calculation"
import { ownRate, taxCalculation } from "./tax-calculation"

/** The country is the US unless given. `totalCents` is also the amount that is taxed. */
export type PreviewRequest = TypedAddress & Parcel & { carrier: number }

/** Each half has its figures or a problem for the merchant. */
export interface Preview {
  shipping: {
    amount: string | null
    /** The zone that set the price, and its line. The gateway does not say. */
    zone: string | null
    line: number | null
    problem: string | null
  }
  tax: { rate: number | null; amount: string | null; problem: string | null }
}

/** No cart is locked here, so a slow gateway gets longer than it does at checkout. */
const TIMEOUT_MS = 10_000

/** What these rule files, saved or not, would charge. */
export function previewFromRules(files: RuleTexts, request: PreviewRequest): Preview {
  const shipment = shipmentOf(request)
  const place = taxPlace(request)
  return present(
    request,
    shipment ? shippingCalculation(shipment).fromRules(files) : failure(NO_DESTINATION.merchant),
    place.kind === "state" ? taxCalculation(place).fromRules(files) : outsideCalctax(place, files),
  )
}

/** What a cart would get from the gateway now. Nothing is read from the cache or written to it. */
export async function previewFromGateway(
  client: Calculator,
  files: RuleTexts,
  request: PreviewRequest,
): Promise<Preview> {
  const calculate = (calculation: Calculation): Promise<CalcResult> =>
    calculation.fromGateway(client, TIMEOUT_MS)
  const shipment = shipmentOf(request)
  const place = taxPlace(request)
  const results = await Promise.all([
    shipment ? calculateShipping(shipment, files, calculate) : failure(NO_DESTINATION.merchant),
    place.kind === "state" ? calculate(taxCalculation(place)) : outsideCalctax(place, files),
  ])
  return present(request, ...results)
}

function shipmentOf(request: PreviewRequest): AddressedParcel | null {
  const { carrier, weight, items, totalCents } = request
  const destination = shippingDestination({ ...request, country: request.country?.trim() || "US" })
  const parcel = { weight, items, totalCents: Math.max(1, totalCents) }
  return destination && { ...destination, ...parcel, carrier }
}

function outsideCalctax(place: Exclude<TaxPlace, { kind: "state" }>, files: RuleTexts): CalcResult {
  switch (place.kind) {
    case "invalid":
      return failure(taxAddressInvalid(place.field, "shipping").merchant)
    case "incomplete":
      return failure("Enter a ZIP code to see the tax.")
    case "foreign":
      return failure("Outside the US, the tax rates set in Medusa apply.")
    default: {
      const value = ownRate(files, place.state)
      if (value !== undefined) return { kind: "figure", value }
      return failure(`No tax, unless the fulltax line or Medusa has a rate for ${place.state}.`)
    }
  }
}

function present(request: PreviewRequest, shipping: CalcResult, tax: CalcResult): Preview {
  return { shipping: presentShipping(request, shipping), tax: presentTax(request, tax) }
}

function presentShipping({ weight }: PreviewRequest, result: CalcResult): Preview["shipping"] {
  if (result.kind === "figure") {
    const { value, zone = null, line = null } = result
    return { amount: dollars(cents(value)), zone, line, problem: null }
  }
  const problem =
    result.kind === "failure" ? result.cause : shippingRefused(result.reason, weight).merchant
  return { amount: null, zone: null, line: null, problem }
}

function presentTax({ totalCents }: PreviewRequest, result: CalcResult): Preview["tax"] {
  if (result.kind === "figure") {
    const amount = dollars(cents(taxOn(totalCents, result.value)))
    return { rate: result.value, amount, problem: null }
  }
  const problem =
    result.kind === "failure" ? result.cause : taxRefused(result.reason, "shipping").merchant
  return { rate: null, amount: null, problem }
}
