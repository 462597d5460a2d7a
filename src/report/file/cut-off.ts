import { ReportError, type Header } from "./header"
import type { ReportRow } from "./row"

/** Among so many rows with cents, a last one without is no accident of a spreadsheet's format. */
const ENOUGH_ROWS = 10
const ROWS_TO_COMPARE = 50

const shapeOf = (cell = ""): string => cell.replace(/\d/g, "0")

/**
 * Watches how the rows below one header end. A row that was cut off can still be readable, and
 * wrong: 25.50 becomes 2.
 */
export class RowEndings {
  #count = 0
  /** The point or comma before the cents, as the first row with cents has it. */
  #decimalMark?: string
  readonly #withoutCents: { line: number; endsAbruptly: boolean; lacksCells: boolean }[] = []
  readonly #recent: { line: number; cells: string[] }[] = []

  constructor(private readonly header: Header) {}

  add(cells: string[], { line, cents, approvedCents }: ReportRow): void {
    this.#count++
    if (this.#recent.push({ line, cells }) > ROWS_TO_COMPARE) this.#recent.shift()
    const { amount, approved } = this.header.places
    const end = cells.findLastIndex(Boolean)
    const lacksAmount = !cells[amount ?? 0] && end < (amount ?? 0)
    if (end !== amount && end !== approved && !lacksAmount) return

    // No spreadsheet writes "25.", or leaves cells out.
    const endsAbruptly = /\d[.,]$/.test(cells[end] ?? "") || cells.length < this.header.width
    const mark = /([.,])\d\d(\D|$)/.exec(cells[end] ?? "")?.[1]
    this.#decimalMark ??= mark
    const hasCents = mark !== undefined && mark === this.#decimalMark
    const isRepeated = cents > 0 && cents === approvedCents
    if (lacksAmount || !(hasCents || isRepeated)) {
      this.#withoutCents.push({
        line,
        endsAbruptly,
        lacksCells: end < Math.max(amount ?? 0, approved ?? 0),
      })
    }
  }

  /** `unendedLine` is the file's last line, if no line break follows it. */
  refuseIfCutOff(unendedLine?: number): void {
    const line = this.#cutAmount(unendedLine) ?? this.#cutCell(unendedLine)
    if (line === undefined) return
    throw new ReportError(
      `Line ${line}: the row seems to be cut off. Export the report again. If the row is whole, write its amounts with their cents, and end it with a line break.`,
    )
  }

  #cutAmount(unendedLine?: number): number | undefined {
    const last = this.#withoutCents.at(-1)
    if (!last || last.line === unendedLine) return last?.line
    const isOnlyOne = this.#withoutCents.filter((each) => each.endsAbruptly).length === 1
    if (isOnlyOne && last.endsAbruptly && last.line === this.#recent.at(-1)?.line) return last.line
    // A file that was saved again has its line break, and then only the other rows can tell.
    const [short, otherShort] = this.#withoutCents.filter(({ lacksCells }) => lacksCells)
    if (short && !otherShort && this.#count > 1) return short.line
    const isLastOfMany = last.line === this.#recent.at(-1)?.line && this.#count >= ENOUGH_ROWS
    return isLastOfMany && this.#withoutCents.length === 1 ? last.line : undefined
  }

  /** Where the columns were moved, the file may end with the beginning of a date or a word. */
  #cutCell(unendedLine?: number): number | undefined {
    const last = this.#recent.at(-1)
    if (!last || last.line !== unendedLine) return undefined
    const end = last.cells.length - 1
    const { store, date, time, type, approval } = this.header.places
    if (![store, date, time, type, approval].includes(end)) return undefined
    const shape = shapeOf(last.cells[end])
    const others = this.#recent.slice(0, -1).map(({ cells }) => shapeOf(cells[end]))
    const isBeginning = !others.includes(shape) && others.some((each) => each.startsWith(shape))
    return isBeginning ? last.line : undefined
  }
}
