import { stringify } from "csv-stringify/sync"
import { dollars, type Cents } from "../../../../../money"
import type { ListedTransaction } from "../listed"

type Row = ListedTransaction & { signed_cents: Cents | null }
type Cell = string | number | null | undefined

/**
 * A spreadsheet runs "=…" as a formula, drops the zeros of "0002" and reads "12E345" as a number.
 * It leaves alone what begins with a letter or an apostrophe.
 */
function text(value: string | null | undefined): Cell {
  return value && !/^\p{L}/u.test(value) ? `'${value}` : value
}

const TEXT_COLUMNS = [
  "operation",
  "outcome",
  "method",
  "brand",
  "last4",
  "gateway_order_id",
  "schedule_id",
  "reference",
  "approval_code",
  "reason",
  "message",
  "gateway_text",
  "verdict",
  "po_number",
  "invoice_number",
  "environment",
  "store_number",
  "mode",
  "order_id",
  "id",
  "resolved_by",
  "resolution_note",
] as const

/** A new column goes last, because a script may read them by position. */
const COLUMNS: [name: string, cell: (row: Row) => Cell][] = [
  ["created_at", (row) => row.created_at.toISOString()],
  ["order_display_id", (row) => row.order_display_id],
  ["amount", (row) => row.amount],
  ...TEXT_COLUMNS.map((name): (typeof COLUMNS)[number] => [name, (row) => text(row[name])]),
  ["street_check", (row) => row.checks?.street],
  ["zip_check", (row) => row.checks?.zip],
  ["card_code_check", (row) => row.checks?.card_code],
  ["signed_amount", ({ signed_cents }) => (signed_cents === null ? null : dollars(signed_cents))],
  ["gateway", (row) => row.gateway],
  ["charge_id", (row) => text(row.charge_id)],
  ["taken_back_at", (row) => row.taken_back_at?.toISOString()],
  ["takes_back_id", (row) => text(row.takes_back?.id)],
  ["takes_back_recorded_by", (row) => text(row.takes_back?.recorded_by)],
  ["takes_back_note", (row) => text(row.takes_back?.note)],
]

// Quoting every cell also keeps it whole where a semicolon is taken for the separator.
const FORMAT = { quoted: true, record_delimiter: "windows" } as const

/** Excel reads a file as UTF-8 only after a byte-order mark. */
export const CSV_HEADER = stringify([COLUMNS.map(([name]) => name)], {
  record_delimiter: FORMAT.record_delimiter,
  bom: true,
})

export function csvLines(rows: Row[]): string {
  const records = rows.map((row) => COLUMNS.map(([, cell]) => cell(row)))
  return stringify(records, FORMAT)
}
