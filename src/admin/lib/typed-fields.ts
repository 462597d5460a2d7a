import { readDollars, readNumber, type DecimalMark, type Reading } from "../../typed-numbers"
import type { Translate } from "../hooks/use-text"
import { fieldError } from "./request"

/** The browser's, like the amounts on screen. */
const DECIMAL_MARK: DecimalMark = (0.5).toLocaleString().includes(",") ? "," : "."

/** As many as a number in JSON can have. */
export const ANY_DECIMALS = 17

export function typedDollars(typed: string): Reading {
  return readDollars(typed, DECIMAL_MARK)
}

/** Plain dollars, as "1299.50". Throws an error that the form shows at the field. */
export function dollarsIn(t: Translate, field: string, typed: string): string {
  const { value, problem } = typedDollars(typed)
  if (problem) throw fieldError(field, t(`common.number.${problem}`))
  return value
}

/** Throws where it can be read two ways. What is no such number stays text, to be refused by range. */
export function numberIn(
  t: Translate,
  field: string,
  typed: string | number,
  decimals = 0,
): number | string {
  const { value, problem } = readNumber(typed, { decimals, decimalMark: DECIMAL_MARK })
  if (problem === "ambiguous") throw fieldError(field, t("common.number.ambiguous"))
  return problem ? String(typed) : Number(value)
}
