import type { Translate } from "../hooks/use-text"
import { fieldError } from "../lib/request"
import { numberIn } from "../lib/typed-fields"

const RANGES = { count: [1, 99], payments: [2, 100], retries: [1, 5] } as const

/** The server has the same limits, but words its refusal for programmers. */
export function readWholeNumber(t: Translate, field: keyof typeof RANGES, typed: string): number {
  const [least, most] = RANGES[field]
  const number = numberIn(t, field, typed)
  if (typeof number === "number" && number >= least && number <= most) return number
  throw fieldError(field, t("recurring.field.outOfRange", { least, most }))
}
