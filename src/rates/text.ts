import { counted } from "../plurals"

export const MAX_RULE_FILE_BYTES = 256 * 1024
/** Some other kind of file has a mistake on every line. */
const MAX_PROBLEMS = 100

/** A mistake in a rule file. Lines count from 1; a fault of the whole file is on line 1. */
export type RuleProblem = { line: number; message: string }
export type Parsed<Rules> = { ok: true; rules: Rules } | { ok: false; problems: RuleProblem[] }
export type RuleLine = { line: number; text: string }
export type OnProblem = (message: string) => void

/** Reads UTF-8 or UTF-16, with or without a byte-order mark, and otherwise Windows-1252. */
export function decodeText(input: string | Uint8Array): string {
  if (typeof input === "string") return input.replace(/^\uFEFF+/, "")
  try {
    return decodeText(new TextDecoder(encodingOf(input), { fatal: true }).decode(input))
  } catch {
    return new TextDecoder("windows-1252").decode(input)
  }
}

function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff && second === 0xfe) return "utf-16le"
  if (first === 0xfe && second === 0xff) return "utf-16be"
  // A rule file starts with an ASCII character, one of whose two bytes is zero in UTF-16.
  if (second === 0) return "utf-16le"
  return first === 0 ? "utf-16be" : "utf-8"
}

/** Gives a parser the lines that hold something, and collects the problems that it reports. */
export function parseLines<Rules>(
  input: string | Uint8Array,
  parse: (lines: RuleLine[], reportOn: (line: number) => OnProblem) => Rules,
): Parsed<Rules> {
  const refuse = (message: string): Parsed<Rules> => ({
    ok: false,
    problems: [{ line: 1, message }],
  })
  const tooLarge =
    input.length > MAX_RULE_FILE_BYTES ||
    (typeof input === "string" && new TextEncoder().encode(input).length > MAX_RULE_FILE_BYTES)
  if (tooLarge) return refuse(`The file is larger than ${MAX_RULE_FILE_BYTES / 1024} KB.`)

  const text = decodeText(input)
  if (text.includes("\0") || /^(\{\\rtf|%PDF)/.test(text)) {
    return refuse("This is not a plain text file. Save it as plain text (.txt), in UTF-8.")
  }
  const lines = text
    .split(/\r{0,2}\n|[\r\u2028\u2029]/)
    .map((raw, index) => ({ line: index + 1, text: tidy(raw) }))
    .filter((line) => line.text !== "")
  if (lines.length === 0) return refuse("The file is empty.")

  const problems: RuleProblem[] = []
  const rules = parse(lines, (line) => (message) => problems.push({ line, message }))
  if (problems.length === 0) return { ok: true, rules }
  return { ok: false, problems: firstOf(problems) }
}

function firstOf(problems: RuleProblem[]): RuleProblem[] {
  const sorted = problems.toSorted((a, b) => a.line - b.line)
  const next = sorted[MAX_PROBLEMS]
  if (!next) return sorted
  const message = `From this line on, the file has ${counted(sorted.length - MAX_PROBLEMS, "more mistake")}.`
  return [...sorted.slice(0, MAX_PROBLEMS), { line: next.line, message }]
}

/** Undoes what word processors do to text: wide characters, dashes, hard and invisible spaces. */
function tidy(text: string): string {
  return text
    .normalize("NFKC")
    .replace(/[\p{Pd}\u2212]/gu, "-")
    .replace(/\p{Cf}/gu, "")
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim()
}

export function placeCode(text: string | null | undefined): string {
  return (text ?? "").trim().toUpperCase()
}

export function quote(text: string): string {
  return `"${text.length > 40 ? `${text.slice(0, 40)}...` : text}"`
}

/** The values of a field, which colons or commas separate and may follow. */
export function valuesOf(field: string): string[] {
  const values = field.split(/[:,]/).map((value) => value.trim())
  while (values.at(-1) === "") values.pop()
  return values
}
