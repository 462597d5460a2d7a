import { cents, dollars, type Reason } from "../gateway"
import { parseShippingFile, priceShipping } from "../rates"
import type { Destination } from "./address"
import type { Parcel } from "./parcel"
import { refusingBadInput, replyTo, ruleReader, type Question, type Reply } from "./question"

export type Shipment = Destination & Parcel & { carrier: number }

const withShippingFile = ruleReader("shipping file", parseShippingFile)

/** Asks for a price, in cents. */
export function shippingQuestion(shipment: Shipment): Question {
  const { country, state, carrier, weight, items, totalCents } = shipment
  const noRate: Reason = state ? "shipping_invalid_state" : "shipping_invalid_country"
  return {
    key: ["shipping", country, state, carrier, weight, items, totalCents].join("|"),

    askGateway: (client, timeoutMs) =>
      client
        .calcShipping(
          { country, state, carrier, weight, items, total: dollars(cents(totalCents)) },
          { timeoutMs },
        )
        .then(
          (result): Reply =>
            result.outcome === "approved"
              ? { kind: "figure", value: Math.round(Number(result.shipping) * 100) }
              : replyTo(result),
          refusingBadInput("shipping_invalid_criteria"),
        ),

    askRules: (files) =>
      withShippingFile(files.shipping_file, (rules) => {
        const price = priceShipping(rules, shipment)
        if (price.ok) {
          return { kind: "figure", value: price.cents, zone: price.zone, line: price.line }
        }
        const reason = price.error === "no_rate" ? noRate : (`shipping_${price.error}` as const)
        return { kind: "refusal", reason }
      }),
  }
}
