import { z } from "zod"
import { cents, type Cents } from "../money"
import { asciiDigits } from "../places"
import { fitText, MAX_FIELD_LENGTH } from "./text"

/** A request that was refused before anything was sent. It never holds the refused value. */
export class GatewayInputError extends Error {
  override readonly name = "GatewayInputError"
  /** The dotted path of the field, such as "card.number". */
  readonly field: string

  constructor(field: string, message: string) {
    super(message)
    this.field = field
  }
}

/** Zod's own error stays here, so that nothing of the input travels with ours. */
export function parseInput<Output>(schema: z.ZodType<Output>, input: unknown, at?: string): Output {
  const parsed = schema.safeParse(input, {
    error: (issue) => shapeRule(issue.code, issue.expected),
  })
  if (parsed.success) return parsed.data

  const { path = [], message = "must be valid" } = parsed.error.issues[0] ?? {}
  const field = [...(at ? [at] : []), ...path].join(".") || "request"
  // A rule ("must be ...") follows the field's name. A whole sentence is worded for shoppers.
  throw new GatewayInputError(field, message.startsWith("must") ? `${field} ${message}.` : message)
}

function shapeRule(code: string | undefined, expected: unknown): string {
  if (code !== "invalid_type") return "must be valid"
  if (expected === "boolean") return "must be true or false"
  return expected === "array" ? "must be a list" : "must be an object"
}

function asText(value: unknown): string | undefined {
  if (typeof value === "string") return value.trim()
  // Past the safe range a number has already lost digits.
  const exact = typeof value === "number" && Math.abs(value) <= Number.MAX_SAFE_INTEGER
  return exact ? String(value) : undefined
}

/** A field that `read` understands, or else is refused with `rule`. */
export function field<Output>(
  rule: string,
  read: (text: string, value: unknown) => Output | null | undefined,
): z.ZodType<Output> {
  return z.unknown().transform((value, context) => {
    const text = asText(value)
    const output = text && text.length <= MAX_FIELD_LENGTH ? read(text, value) : undefined
    if (output != null) return output
    context.addIssue({ code: "custom", message: rule })
    return z.NEVER
  })
}

/** The same for a number, which may be in the digits and with the decimal point of any script. */
export function numeric<Output>(
  rule: string,
  read: (text: string) => Output | null | undefined,
): z.ZodType<Output> {
  return field(rule, (text) =>
    read(
      asciiDigits(text)
        .replace(/[．٫]/g, ".")
        .replace(/\p{Cf}/gu, ""),
    ),
  )
}

/** Null, undefined and blank text all mean "left out". */
export function optional<Output>(
  schema: z.ZodType<Output>,
): z.ZodOptional<z.ZodType<Output | undefined>> {
  const blank = (value: unknown): boolean => value == null || asText(value) === ""
  return z.preprocess((value) => (blank(value) ? undefined : value), schema.optional()).optional()
}

/** A field that is never refused: what `fit` can make nothing of is left out. */
export function fitted(
  fit: (text: string) => string | null | undefined,
): z.ZodOptional<z.ZodType<string | undefined>> {
  return z
    .unknown()
    .transform((value) => fit(asText(value)?.slice(0, MAX_FIELD_LENGTH) ?? "") || undefined)
    .optional()
}

export function description(limit: number): ReturnType<typeof fitted> {
  return fitted((text) => fitText(text, limit))
}

export function matching(pattern: RegExp, rule: string): z.ZodType<string> {
  return field(rule, (text) => (pattern.test(text) ? text : null))
}

/** An id is sent as it is or not at all: a shortened one would name something else. */
export function identifier(limit: number): z.ZodType<string> {
  return matching(new RegExp(`^[ -~]{1,${limit}}$`), `must be 1 to ${limit} ASCII characters`)
}

export function oneOf<const Choice extends string>(choices: readonly Choice[]): z.ZodType<Choice> {
  return field(`must be one of ${choices.join(", ")}`, (text) =>
    choices.find((choice) => choice === text.toLowerCase()),
  )
}

export function wholeNumber(min: number, max: number, rule?: string): z.ZodType<number> {
  return numeric(rule ?? `must be a whole number from ${min} to ${max}`, (text) =>
    /^-?\d+$/.test(text) && Number(text) >= min && Number(text) <= max ? Number(text) : null,
  )
}

function readDollars(text: string): Cents | null {
  const [, whole, fraction = ""] = /^(\d{1,12})(?:\.(\d{1,2})0*)?$/.exec(text) ?? []
  return whole === undefined ? null : cents(Number(whole + fraction.padEnd(2, "0")))
}

export const amount = numeric('must be dollars and whole cents, such as "12.99"', readDollars)

export const positiveAmount = numeric(
  'must be dollars and whole cents above zero, such as "12.99"',
  (text) => readDollars(text) || null,
)
