import { finished } from "node:stream/promises"
import { setImmediate as nextTurn } from "node:timers/promises"
import { CsvError, parse } from "csv-parse"
import { decodeText } from "../../rates"
import type { OnProgress } from "../pace"
import { withoutCopies } from "./copies"
import { RowEndings } from "./cut-off"
import { NEEDED, readHeader, ReportError } from "./header"
import { findLayout, type FileLayout } from "./layout"
import { readRow, tidyCell, type ReportRow, type UnreadableRow } from "./row"

export const MAX_REPORT_MEGABYTES = 48
export const MAX_REPORT_ROWS = 200_000
const TOO_LARGE = `A report may have up to ${MAX_REPORT_ROWS.toLocaleString("en-US")} rows and ${MAX_REPORT_MEGABYTES} MB. Export a shorter period.`

const CHUNK_BYTES = 64 * 1024
const MAX_ROW_BYTES = 16 * 1024
const MAX_CELL_LENGTH = 300
/** Room for a title, the header and totals. */
const SPARE_LINES = 100

export interface ReportFile {
  rows: ReportRow[]
  unreadable: UnreadableRow[]
}

/** Reads the Virtual Terminal's export, however it has been saved since. */
export async function readReport(bytes: Uint8Array, progress?: OnProgress): Promise<ReportFile> {
  const text = textOf(bytes)
  const layout = findLayout(text)
  const unreadable: UnreadableRow[] = []
  const parts: ReportRow[][] = [[]]
  let { header } = layout
  let endings = new RowEndings(header)
  let lastLine = 0

  await forEachRecord(text, layout, progress, (cells, line) => {
    lastLine = line
    const row = readRow(cells, line, header)
    if (row && "order" in row) {
      parts.at(-1)?.push(row)
      return endings.add(cells, row)
    }
    // A header that was pasted onto the end of a row is part of that unreadable row.
    const next = row?.orders.length ? undefined : readHeader(cells, line)
    if (next) {
      endings.refuseIfCutOff()
      header = next
      endings = new RowEndings(header)
      parts.push([])
    } else if (row) unreadable.push(row)
  })
  endings.refuseIfCutOff(text.endsWith("\n") ? undefined : lastLine)

  const rows = await withoutCopies(parts)
  const [first] = unreadable
  if (first && !rows.length) throw new ReportError(`Line ${first.line}: ${first.cause}.`)
  if (rows.length > MAX_REPORT_ROWS) throw new ReportError(TOO_LARGE)
  return { rows, unreadable }
}

function textOf(bytes: Uint8Array): string {
  if (bytes.length > MAX_REPORT_MEGABYTES * 2 ** 20) throw new ReportError(TOO_LARGE)
  const text = decodeText(bytes).replace(/\r{0,2}\n|[\r\u2028\u2029]/g, "\n")
  const start = text.slice(0, 1000)
  if (/^(PK[^ -~]|%PDF|ÐÏ|\s*<)/.test(start) || start.includes("\0\0")) {
    throw new ReportError(
      "Line 1: this is a workbook or a document, and not CSV. Export the report as CSV, or save it as CSV.",
    )
  }
  const filledLine = /[a-z\d].*/gi
  let lines = 0
  while (filledLine.test(text)) {
    if (++lines > MAX_REPORT_ROWS + SPARE_LINES) throw new ReportError(TOO_LARGE)
  }
  if (lines === 0) throw new ReportError("The file is empty.")
  return text
}

async function forEachRecord(
  text: string,
  { start, line: firstLine, delimiter }: FileLayout,
  progress: OnProgress | undefined,
  visit: (cells: string[], line: number) => void,
): Promise<void> {
  const body = Buffer.from(text.slice(start))
  let lastLine = firstLine - 1
  const parser = parse({
    delimiter,
    record_delimiter: "\n",
    ltrim: delimiter !== "\t",
    relax_quotes: true,
    relax_column_count: true,
    skip_empty_lines: true,
    max_record_size: MAX_ROW_BYTES,
    on_record(cells: string[], { lines }) {
      const folded = cells.filter((cell) => cell.includes("\n")).join("")
      lastLine = firstLine + lines - 1
      const line = lastLine - (folded.split("\n").length - 1)
      // Two stray quotation marks make one cell of the rows between them.
      const holdsRow = folded.split(delimiter).length >= Math.max(cells.length, NEEDED.length)
      if (holdsRow) throw unclosedQuote(line)
      visit(
        cells.map((cell) => tidyCell(cell.slice(0, MAX_CELL_LENGTH))),
        line,
      )
      return null
    },
  }).resume()
  const failure = finished(parser).catch((error: Error) => error)

  for (let at = 0; at < body.length && !parser.destroyed; at += CHUNK_BYTES) {
    parser.write(body.subarray(at, at + CHUNK_BYTES))
    progress?.("reading", at, body.length)
    await nextTurn()
  }
  parser.end()
  const error = await failure
  // The library's own message quotes the cell.
  if (error) throw error instanceof CsvError ? unclosedQuote(lastLine + 1) : error
}

function unclosedQuote(line: number): ReportError {
  return new ReportError(
    `Line ${line}: a quotation mark is not closed, or the row is far too long. Correct it, or export the report again.`,
  )
}
