import { GatewayInputError } from "../gateway"
import type { GatewayClient, Reason, UnapprovedResult } from "../gateway"
import type { Settings } from "../modules/first-data/settings/schema"
import type { Parsed } from "../rates"

export type Calculator = Pick<GatewayClient, "calcShipping" | "calcTax" | "connectAhead">
export type RuleTexts = Pick<Settings, "shipping_file" | "fulltax">

/** What the same calculation would get again: a figure, or a refusal of this address or parcel. */
export type CalcAnswer =
  | { kind: "figure"; value: number; zone?: string; line?: number }
  | { kind: "refusal"; reason: Reason }

/** No answer. `cause` is for the merchant. */
export interface CalcFailure {
  kind: "failure"
  cause: string
  /** Whether other calculations would fail too. */
  isOutage: boolean
}

export type CalcResult = CalcAnswer | CalcFailure

/** A price or a rate that both the gateway and the saved rule files can give. */
export interface Calculation {
  /** Every input that can change the answer. */
  key: string
  fromGateway(client: Calculator, timeoutMs: number): Promise<CalcResult>
  fromRules(files: RuleTexts): CalcResult
}

const REFUSALS: readonly Reason[] = [
  "shipping_invalid_criteria",
  "shipping_invalid_country",
  "shipping_invalid_state",
  "tax_invalid_state",
  "tax_invalid_zip",
  "invalid_state",
  "invalid_zip",
]
/** A missing shipping file must not stop the tax, nor the other way round. */
const FAULTS_OF_ONE_CALCULATION: readonly Reason[] = [
  "shipping_invalid_file",
  "tax_not_configured",
  "tax_invalid_total",
]

export function failure(cause: string, isOutage = false): CalcFailure {
  return { kind: "failure", cause, isOutage }
}

export function toCalcResult({ reason, outcome, merchantMessage }: UnapprovedResult): CalcResult {
  if (REFUSALS.includes(reason)) return { kind: "refusal", reason }
  // The client's words for an unknown outcome are about money, and a calculation moves none.
  const cause =
    outcome === "unknown" ? `The gateway gave no usable answer (${reason}).` : merchantMessage
  return failure(cause, !FAULTS_OF_ONE_CALCULATION.includes(reason))
}

/** For `catch`: what the client will not send, such as a million tons, is refused for `reason`. */
export function refusingBadInput(reason: Reason): (error: unknown) => CalcAnswer {
  return (error) => {
    if (error instanceof GatewayInputError) return { kind: "refusal", reason }
    throw error
  }
}

/** Reads a rule file, and remembers the last one: every cart change may ask for it. */
export function ruleReader<Rules>(
  name: string,
  parse: (text: string) => Parsed<Rules>,
): (text: string, use: (rules: Rules) => CalcResult) => CalcResult {
  let last: { text: string; parsed: Parsed<Rules> } | undefined
  return (text, use) => {
    if (!text.trim()) return failure(`There is no copy of the ${name} under Settings → First Data.`)
    if (last?.text !== text) last = { text, parsed: parse(text) }
    if (last.parsed.ok) return use(last.parsed.rules)
    const [first] = last.parsed.problems
    return failure(`The ${name} has a mistake on line ${first?.line}: ${first?.message}`)
  }
}
