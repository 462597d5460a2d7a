import { quote, valuesOf, type OnProblem } from "./text"

const METHODS = [1, 2, 3, 4, 5] as const
export type PricingMethod = (typeof METHODS)[number]

/** Whole numbers, both included. The last range of a zone type has no end. */
export type Range = { from: number; to: number | null }
export type ZoneType = { method: PricingMethod; ranges: Range[] }

/** Reads the fields after the `zone type` tag. Gives nothing if they have a problem. */
export function readZoneType(
  [code = "", ...rest]: string[],
  report: OnProblem,
): ZoneType | undefined {
  const method = METHODS.find((candidate) => String(candidate) === code)
  if (!method) report(`The calculation method must be 1, 2, 3, 4 or 5, not ${quote(code)}.`)
  const ranges = readRanges(rest.flatMap(valuesOf), report)
  return method && ranges && { method, ranges }
}

function readRanges(texts: string[], report: OnProblem): Range[] | undefined {
  const problems = texts.length ? [] : ['The ranges are missing. Write them like "1-5,6-20,21+".']
  const ranges: Range[] = []
  let expected: number | undefined = 1

  texts.forEach((text, index) => {
    const range = readRange(text)
    const isLast = index === texts.length - 1
    if (!range) {
      problems.push(`${quote(text)} is not a range of whole numbers, like "3", "1-5" or "21+".`)
    } else if (range.to !== null && range.to < range.from) {
      problems.push(`The range ${quote(text)} runs backwards.`)
    } else {
      if (expected !== undefined && range.from !== expected) {
        problems.push(
          `The range ${quote(text)} must start at ${expected}: ranges start at 1 and leave no gap or overlap.`,
        )
      }
      if (isLast && range.to !== null) {
        problems.push(`The last range must end with a plus sign, like "${range.from}+".`)
      }
      if (!isLast && range.to === null) {
        problems.push(`Only the last range may end with a plus sign, not ${quote(text)}.`)
      }
      ranges.push(range)
    }
    expected = range?.to == null ? undefined : range.to + 1
  })

  problems.forEach((message) => report(message))
  return problems.length ? undefined : ranges
}

function readRange(text: string): Range | undefined {
  const [, from, open, to = from] = /^(\d{1,12}) ?(?:(\+)|- ?(\d{1,12}))?$/.exec(text) ?? []
  return from ? { from: Number(from), to: open ? null : Number(to) } : undefined
}
