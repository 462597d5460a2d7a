import { cents, dollars } from "../gateway"
import { taxOn } from "../rates"
import { shippingDestination, taxPlace, type Address } from "./address"
import type { Parcel } from "./parcel"
import { NO_DESTINATION, shippingRefused, taxRefused } from "./problems"
import { failure, type Calculator, type Question, type Reply, type RuleFiles } from "./question"
import { shippingQuestion } from "./shipping-question"
import { taxQuestion } from "./tax-question"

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

const NOT_FOR_CALCTAX = {
  incomplete: "Without a state and a ZIP code, the tax rates set in Medusa apply.",
  elsewhere: "Outside the fifty states and DC, the tax rates set in Medusa apply.",
  invalid_state: taxRefused("invalid_state").merchant,
  invalid_zip: taxRefused("invalid_zip").merchant,
}

/** What these rule files, saved or not, would charge. */
export function previewFromRules(files: RuleFiles, request: PreviewRequest): Preview {
  return present(request, ...askBoth(request, (question) => question.askRules(files)))
}

/** What the gateway charges now. Nothing is read from the cache or written to it. */
export async function previewFromGateway(
  client: Calculator,
  request: PreviewRequest,
): Promise<Preview> {
  const replies = askBoth(request, (question) => question.askGateway(client, TIMEOUT_MS))
  return present(request, ...(await Promise.all(replies)))
}

function askBoth<T>(
  request: PreviewRequest,
  ask: (question: Question) => T,
): [shipping: T | Reply, tax: T | Reply] {
  const { carrier, weight, items } = request
  const address = { ...request, country: request.country?.trim() || "US" }
  const parcel = { weight, items, totalCents: Math.max(1, request.totalCents) }
  const destination = shippingDestination(address)
  const place = taxPlace(address)
  return [
    destination
      ? ask(shippingQuestion({ ...destination, ...parcel, carrier }))
      : failure(NO_DESTINATION.merchant),
    place.kind === "state" ? ask(taxQuestion(place)) : failure(NOT_FOR_CALCTAX[place.kind]),
  ]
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
  const problem = reply.kind === "failure" ? reply.cause : taxRefused(reply.reason).merchant
  return { rate: null, amount: null, problem }
}
