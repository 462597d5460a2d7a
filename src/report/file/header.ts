/** The file cannot be used at all. The message never repeats a cell, which could be a card. */
export class ReportError extends Error {}

/** The columns that are read, each under the Virtual Terminal's name and then under others. */
const COLUMN_NAMES = {
  store: ["Store ID", "Store", "Store Number"],
  order: ["Order #", "Order No", "Order Number", "Order ID", "OID"],
  date: ["Date", "Date/Time", "Transaction Date"],
  time: ["Time"],
  type: ["Type", "Transaction Type"],
  card: ["Card/Route Number", "Card Number"],
  approval: ["Approval", "Approval Code"],
  amount: ["Amount"],
  approved: ["Approved Amount"],
} as const
export type ReportColumn = keyof typeof COLUMN_NAMES

export const NEEDED: ReportColumn[] = ["order", "date", "type", "approval", "amount"]

export interface Header {
  /** Where each column is, if the file has it. */
  places: Partial<Record<ReportColumn, number>>
  width: number
}

const lettersOf = (name: string): string => name.toLowerCase().replace(/\(.*\)|[^a-z]/g, "")
const BY_NAME = new Map(
  Object.entries(COLUMN_NAMES).flatMap(([column, names]) =>
    names.map((name) => [lettersOf(name), column as ReportColumn]),
  ),
)

export const quotedName = (column: ReportColumn): string => `"${COLUMN_NAMES[column][0]}"`

/** Gives nothing for a row that is no header, and throws on a header that will not do. */
export function readHeader(cells: string[], line: number): Header | undefined {
  const columns = cells.map((cell) => BY_NAME.get(lettersOf(cell)))
  if (new Set(columns.filter(Boolean)).size < 3) return undefined
  const lacking = NEEDED.filter((column) => !columns.includes(column))
  if (lacking.length) {
    throw new ReportError(
      `Line ${line}: the header has no column ${lacking.map(quotedName).join(" or ")}. Export the report again, with all of its columns.`,
    )
  }
  const twice = columns.find((column, at) => column && columns.indexOf(column) !== at)
  if (twice) throw new ReportError(`Line ${line}: the header has two columns ${quotedName(twice)}.`)
  const places = columns.flatMap((column, at) => (column ? [[column, at]] : []))
  return { places: Object.fromEntries(places), width: cells.length }
}
