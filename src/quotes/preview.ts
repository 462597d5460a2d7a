import { cents, dollars } from "../gateway"
import { taxOn } from "../rates"
import { shippingDestination, taxPlace, type Address, type TaxPlace } from "./address"
import { askShipping } from "./military"
import type { Parcel } from "./parcel"
import { NO_DESTINATION, shippingRefused, taxAddressInvalid, taxRefused } from "./problems"
import { failure, type Calculator, type Question, type Reply, type RuleFiles } from "./question"
import { shippingQuestion, type Shipment } from "./shipping-question"
import { ownRate, taxQuestion } from "./tax-question"

/** The country is the US unless given. `totalCents` is also the amount that is taxed. */
export type PreviewRequest = Address & Parcel & { carrier: number }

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
export function previewFromRules(files: RuleFiles, request: PreviewRequest): Preview {
  const shipment = shipmentOf(request)
  const place = taxPlace(request)
  return present(
    request,
    shipment ? shippingQuestion(shipment).askRules(files) : failure(NO_DESTINATION.merchant),
    place.kind === "state" ? taxQuestion(place).askRules(files) : outsideCalctax(place, files),
  )
}

/** What a cart would get from the gateway now. Nothing is read from the cache or written to it. */
export async function previewFromGateway(
  client: Calculator,
  files: RuleFiles,
  request: PreviewRequest,
): Promise<Preview> {
  const ask = (question: Question): Promise<Reply> => question.askGateway(client, TIMEOUT_MS)
  const shipment = shipmentOf(request)
  const place = taxPlace(request)
  const replies = await Promise.all([
    shipment ? askShipping(shipment, files, ask) : failure(NO_DESTINATION.merchant),
    place.kind === "state" ? ask(taxQuestion(place)) : outsideCalctax(place, files),
  ])
  return present(request, ...replies)
}

function shipmentOf(request: PreviewRequest): Shipment | null {
  const { carrier, weight, items, totalCents } = request
  const destination = shippingDestination({ ...request, country: request.country?.trim() || "US" })
  const parcel = { weight, items, totalCents: Math.max(1, totalCents) }
  return destination && { ...destination, ...parcel, carrier }
}

function outsideCalctax(place: Exclude<TaxPlace, { kind: "state" }>, files: RuleFiles): Reply {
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

function present(request: PreviewRequest, shipping: Reply, tax: Reply): Preview {
  return { shipping: presentShipping(request, shipping), tax: presentTax(request, tax) }
}

function presentShipping({ weight }: PreviewRequest, reply: Reply): Preview["shipping"] {
  if (reply.kind === "figure") {
    const { value, zone = null, line = null } = reply
    return { amount: dollars(cents(value)), zone, line, problem: null }
  }
  const problem =
    reply.kind === "failure" ? reply.cause : shippingRefused(reply.reason, weight).merchant
  return { amount: null, zone: null, line: null, problem }
}

function presentTax({ totalCents }: PreviewRequest, reply: Reply): Preview["tax"] {
  if (reply.kind === "figure") {
    const amount = dollars(cents(taxOn(totalCents, reply.value)))
    return { rate: reply.value, amount, problem: null }
  }
  const problem =
    reply.kind === "failure" ? reply.cause : taxRefused(reply.reason, "shipping").merchant
  return { rate: null, amount: null, problem }
}
