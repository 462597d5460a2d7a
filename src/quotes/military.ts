import { MILITARY, STATES } from "../places"
import type { Calculation, CalcResult, RuleTexts } from "./calculation"
import { shippingCalculation, type AddressedParcel } from "./shipping-calculation"

/** The first three are far apart, so that one local zone holds at most one of them. */
const STAND_INS = [...new Set(["NE", "NC", "NV", ...STATES.keys()])]
const VOTES = 3

/**
 * Asks the gateway for a price. Its manual lists no AA, AE or AP, so where it refuses one, the
 * price is the one that it gives states of the same zone: usually the zone for all of the US.
 */
export async function calculateShipping(
  shipment: AddressedParcel,
  files: RuleTexts,
  calculate: (calculation: Calculation) => Promise<CalcResult>,
): Promise<CalcResult> {
  const result = await calculate(shippingCalculation(shipment))
  if (result.kind !== "refusal" || !MILITARY.has(shipment.state ?? "")) return result

  const calculationFor = (state?: string): Calculation =>
    shippingCalculation({ ...shipment, state })
  const ownPrice = calculationFor(shipment.state).fromRules(files)
  // Without a copy of the file, every state seems to share the zone, and the vote decides.
  const standIns = STAND_INS.map(calculationFor)
    .filter((calculation) => zoneLineOf(calculation.fromRules(files)) === zoneLineOf(ownPrice))
    .slice(0, VOTES)
  if (!standIns.length) return ownPrice

  const votes = await Promise.all(standIns.map(calculate))
  return majorityOf(votes) ?? votes.find(({ kind }) => kind === "failure") ?? result
}

function zoneLineOf(result: CalcResult): number | undefined {
  return result.kind === "figure" ? result.line : undefined
}

function majorityOf(votes: CalcResult[]): CalcResult | undefined {
  const prices = votes.filter((vote) => vote.kind === "figure")
  return prices.find(
    ({ value }) => prices.filter((other) => other.value === value).length > votes.length / 2,
  )
}
