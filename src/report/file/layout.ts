import { parse } from "csv-parse/sync"
import { NEEDED, quotedName, readHeader, ReportError, type Header } from "./header"
import { readRow, tidyCell } from "./row"

const SEPARATORS = [",", ";", "\t", "|"]
const MAX_TITLE_LINES = 100
const MAX_LINE_LENGTH = 10_000

export interface FileLayout {
  header: Header
  delimiter: string
  /** Where the title ends, as an offset in the text and as a line number. */
  start: number
  line: number
}

/** Finds the first header, and the first row. A sort or a paste may have put rows above the header. */
export function findLayout(text: string): FileLayout {
  const { header, delimiter, line: headerLine } = findHeader(text)
  const title = text.split("\n", Math.min(headerLine - 1, MAX_TITLE_LINES))
  const firstRow = title.findIndex((content, at) => {
    const cells = cellsOf(content, delimiter).map(tidyCell)
    const row = readRow(cells, at + 1, header)
    // A paste may have begun in the middle of a row, which then has too many cells for a title.
    const isFull = cells.filter(Boolean).length > Math.max(NEEDED.length, header.width / 2)
    return row !== undefined && ("order" in row || row.orders.length > 0 || isFull)
  })
  if (firstRow >= 0) title.length = firstRow
  const start = title.reduce((sum, content) => sum + content.length + 1, 0)
  return { header, delimiter, start, line: title.length + 1 }
}

function findHeader(text: string): Omit<FileLayout, "start"> {
  let tries = 0
  for (let start = 0, line = 1; start < text.length && tries < 2 * MAX_TITLE_LINES; line++) {
    const end = text.indexOf("\n", start) + 1 || text.length
    const content = text.slice(start, end)
    start = end
    // Parsing every line of a long file on its own would be slow.
    if (line > MAX_TITLE_LINES && !/amount/i.test(content)) continue
    tries++
    for (const delimiter of SEPARATORS) {
      const header = readHeader(cellsOf(content, delimiter), line)
      if (header) return { header, delimiter, line }
    }
  }
  throw new ReportError(
    `Line 1: this is not the gateway's report. It has no header with the columns ${NEEDED.map(quotedName).join(", ")}.`,
  )
}

/** A line that is not CSV is one cell. */
function cellsOf(content: string, delimiter: string): string[] {
  const line = content.slice(0, MAX_LINE_LENGTH)
  try {
    return parse(line, { delimiter, relax_quotes: true, ltrim: delimiter !== "\t" })[0] ?? []
  } catch {
    return [line]
  }
}
