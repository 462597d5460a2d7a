import type { Translate } from "../hooks/use-text"
import { typedNumber } from "../lib/numbers"
import { RequestError } from "../lib/request"

const RANGES = { count: [1, 99], payments: [2, 100], retries: [1, 5] } as const

/** The server has the same limits, but words its refusal for programmers. */
export function wholeNumber(t: Translate, field: keyof typeof RANGES, typed: string): number {
  const [least, most] = RANGES[field]
  const number = typedNumber(typed)
  if (typeof number === "number" && Number.isInteger(number) && number >= least && number <= most)
    return number
  const message = t("recurring.field.outOfRange", { least, most })
  throw new RequestError(message, 400, [{ field, message }])
}
