import { STATES } from "../places"
import { parseLines, placeCode, quote, type Parsed, type OnProblem } from "./text"
import { isPostalState } from "./zone-places"

export type TaxRate = { kind: "rate"; percent: number } | { kind: "municipal" } | { kind: "none" }
export type TaxRules = { states: Record<string, TaxRate> }

const PERCENT_DECIMALS = 9

/** Reads a line such as `fulltax: TX 8.25, UT mun`. The label may be left out. */
export function parseFulltax(input: string | Uint8Array): Parsed<TaxRules> {
  return parseLines(input, (lines, reportOn) => {
    const states: TaxRules["states"] = {}
    const entries = lines.flatMap(({ line, text }) =>
      text
        .replace(/^full ?tax ?[:=]?/i, "")
        // A comma between digits stays in its entry, to be reported as a decimal comma.
        .split(/;|(?<!\d),|,(?!\d)/)
        .map((entry) => ({ line, text: entry.trim() }))
        .filter((entry) => entry.text !== ""),
    )
    if (entries.length === 0) reportOn(1)('No state is listed. Write entries such as "TX 8.25".')

    for (const { line, text } of entries) {
      const entry = readEntry(text, reportOn(line))
      if (!entry) continue
      const earlier = states[entry.state]
      if (earlier && JSON.stringify(earlier) !== JSON.stringify(entry.rate)) {
        reportOn(line)(`${entry.state} is listed twice with different rates. Keep one.`)
      }
      states[entry.state] = entry.rate
    }
    return { states }
  })
}

function readEntry(text: string, report: OnProblem): { state: string; rate: TaxRate } | void {
  const [, code, value] = /^([a-z]{2})(?![a-z]) ?(.*)$/i.exec(text) ?? []
  if (!code || !value) {
    return report(
      `${quote(text)} is not a two-letter state and a rate, like "TX 8.25" or "UT mun".`,
    )
  }
  const state = placeCode(code)
  if (!isPostalState(state)) return report(`${quote(code)} is not a US state code.`)
  if (/^mun\.?$/i.test(value)) {
    if (STATES.has(state)) return { state, rate: { kind: "municipal" } }
    return report(`The gateway has no rates by ZIP code for ${state}. Write a percentage.`)
  }
  if (/^\d+,\d/.test(value)) {
    return report(`The rate ${quote(value)} for ${state} has a comma. Use a decimal point.`)
  }
  const percent = /^(\d+(\.\d{0,6})?|\.\d{1,6}) ?%?$/.test(value) ? parseFloat(value) : NaN
  if (percent <= 100) return { state, rate: { kind: "rate", percent } }
  report(
    `${quote(value)} is not a rate for ${state}. Write "mun", or a percentage from 0 to 100 ` +
      "with at most six decimals, and put a comma between entries.",
  )
}

export function taxRate(rules: TaxRules, state: string): TaxRate {
  return rules.states[placeCode(state)] ?? { kind: "none" }
}

/** The tax on an amount in whole cents, rounded half up. */
export function taxOn(cents: number, percent: number): number {
  if (!Number.isSafeInteger(cents) || cents < 0) {
    throw new RangeError(`The amount to tax must be whole cents, zero or more, not ${cents}.`)
  }
  return Number(taxOnBig(BigInt(cents), percent))
}

/** As `taxOn`, for the gateway's 14-digit amounts, whose cents overflow a number. */
export function taxOnBig(cents: bigint, percent: number): bigint {
  if (!(percent >= 0 && percent <= 100)) {
    throw new RangeError(`The tax rate must be a percentage from 0 to 100, not ${percent}.`)
  }
  const rate = BigInt(percent.toFixed(PERCENT_DECIMALS).replace(".", ""))
  const whole = 100n * 10n ** BigInt(PERCENT_DECIMALS)
  return (cents * rate + whole / 2n) / whole
}
