import type { Reason } from "../gateway"
import { cents, dollars } from "../money"
import { parseShippingFile, priceShipping } from "../rates"
import type { ShippingDestination } from "./address"
import type { Parcel } from "./parcel"
import { refusingBadInput, ruleReader, toCalcResult } from "./calculation"
import type { CalcResult, Calculation } from "./calculation"

export type AddressedParcel = ShippingDestination & Parcel & { carrier: number }

const withShippingFile = ruleReader("shipping file", parseShippingFile)

/** A price, in cents. */
export function shippingCalculation(shipment: AddressedParcel): Calculation {
  const { country, state, carrier, weight, items, totalCents } = shipment
  const noRate: Reason = state ? "shipping_invalid_state" : "shipping_invalid_country"
  return {
    key: ["shipping", country, state, carrier, weight, items, totalCents].join("|"),

    fromGateway: (client, timeoutMs) =>
      client
        .calcShipping(
          { country, state, carrier, weight, items, total: dollars(cents(totalCents)) },
          { timeoutMs },
        )
        .then(
          (result): CalcResult =>
            result.outcome === "approved"
              ? { kind: "figure", value: Math.round(Number(result.shipping) * 100) }
              : toCalcResult(result),
          refusingBadInput("shipping_invalid_criteria"),
        ),

    fromRules: (files) =>
      withShippingFile(files.shipping_file, (rules) => {
        // A total reaches a range only with its whole dollars: $49.50 is not yet in 50+.
        const reached = Math.max(1, totalCents - (totalCents % 100))
        const price = priceShipping(rules, { ...shipment, totalCents: reached })
        if (price.ok) {
          return { kind: "figure", value: price.cents, zone: price.zone, line: price.line }
        }
        const reason = price.error === "no_rate" ? noRate : (`shipping_${price.error}` as const)
        return { kind: "refusal", reason }
      }),
  }
}
