/** A figure and its floor, from one run. */
export interface Result {
  what: string
  unit: "ms" | "s" | "MB" | "runs"
  value: number
  floor: number
  /** The most that the figure may be: a multiple of the floor, or so many units above it. */
  target?: { times: number } | { above: number }
}

/** Above the collector's noise of a megabyte or two, and under 6 bytes for each further row. */
export const FLAT = { above: 5 }

export function format({ what, unit, value, floor, target }: Result): string {
  const amount = (number: number): string => `${number.toFixed(number < 10 ? 2 : 1)} ${unit}`
  const measured = `${what}: ${amount(value)}, floor ${amount(floor)}`
  const verdict = (isMet: boolean): string => (isMet ? "met" : "MISSED")
  if (target && "above" in target) {
    const difference = `${value < floor ? "" : "+"}${amount(value - floor)}`
    const isMet = value - floor <= target.above
    return `${measured}, ${difference} (target +${target.above} ${unit}: ${verdict(isMet)})`
  }
  const ratio = `${measured}, ${(value / floor).toFixed(2)}×`
  if (!target) return ratio
  return `${ratio} (target ${target.times}×: ${verdict(value / floor <= target.times)})`
}
