import { isZipIn } from "../places"
import { parseFulltax, taxRate } from "../rates"
import type { TaxAddress } from "./address"
import { failure, toCalcResult, ruleReader, type Calculation, type RuleTexts } from "./calculation"

/**
 * Calctax gives an amount, while Medusa keeps a rate and applies it to whatever the cart becomes.
 * The tax on a million dollars, to the cent, spells out the rate to six decimals.
 */
const REFERENCE_DOLLARS = 1_000_000

const withFulltax = ruleReader("fulltax line", parseFulltax)

/** The fulltax line's rate for a territory or a military region, which Calctax does not know. */
export function ownRate({ fulltax }: RuleTexts, state: string): number | undefined {
  const parsed = parseFulltax(fulltax)
  const rate = parsed.ok ? taxRate(parsed.rules, state) : undefined
  return rate?.kind === "rate" ? rate.percent : undefined
}

/** A rate, in percent. */
export function taxCalculation({ state, zip }: TaxAddress): Calculation {
  return {
    key: ["tax", state, zip].join("|"),

    async fromGateway(client, timeoutMs) {
      const subtotal = REFERENCE_DOLLARS.toFixed(2)
      const result = await client.calcTax({ subtotal, state, zip }, { timeoutMs })
      if (result.outcome !== "approved") return toCalcResult(result)
      const percent = Math.round(Number(result.tax) * 100) / REFERENCE_DOLLARS
      if (percent <= 100) return { kind: "figure", value: percent }
      return failure(`The gateway gave a tax rate of ${percent}% for ${state}.`)
    },

    fromRules: (files) =>
      withFulltax(files.fulltax, (rules) => {
        if (!isZipIn(zip, state)) return { kind: "refusal", reason: "tax_invalid_zip" }
        const rate = taxRate(rules, state)
        if (rate.kind === "municipal") {
          return failure(
            `${state} is taxed by municipality, and your own file has no such rates. Give it a percentage.`,
          )
        }
        return { kind: "figure", value: rate.kind === "rate" ? rate.percent : 0 }
      }),
  }
}
