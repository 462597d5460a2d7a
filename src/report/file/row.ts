import { looksLikeCardNumber } from "../../gateway"
import { cents, type Cents } from "../../money"
import { counted } from "../../plurals"
import { readAmount } from "./amount"
import { readDate, type WallTime } from "./date"
import { quotedName, NEEDED, type ReportColumn, type Header } from "./header"

/** One transaction as the file has it. What its words mean is learned later. */
export interface ReportRow {
  line: number
  /** Without leading zeros, which Excel drops. Empty if the file does not say. */
  store: string
  /** The gateway's order number, in lower case. */
  order: string
  time: WallTime
  /** The word for its type, followed by " -" if its amount is negative. */
  type: string
  /** Its approval, less what differs from one transaction to the next. */
  form: string
  approval: string
  cents: Cents
  approvedCents: Cents
  /** All that is kept of the card column. It is compared, and never stored or shown. */
  last4: string
}

export interface UnreadableRow {
  line: number
  cause: string
  /** Our order numbers, wherever in the row they are. */
  orders: string[]
}

const MAX_WORD_LENGTH = 60
/** The plugin's own order numbers: a charge's UUID, or a subscription's id. */
const OWN_ORDER = /[\da-f]{8}(-[\da-f]{4}){3}-[\da-z]+|fdsch_[\da-z]{26}/g

/** Undoes a spreadsheet's ways of keeping a cell as text, and a word processor's spaces. */
export function tidyCell(cell: string): string {
  const text = /^[ -~]*$/.test(cell) ? cell : cell.normalize("NFKC").replace(/\p{Cf}|\0/gu, "")
  return text
    .replace(/\s+/g, " ")
    .trim()
    .replace(/^=?"(.*)"$|^'(.*?)'?$/, "$1$2")
    .trim()
}

/** Gives nothing for a line that is no transaction: a total, a note, a page's foot. */
export function readRow(
  cells: string[],
  line: number,
  { places, width }: Header,
): ReportRow | UnreadableRow | undefined {
  const cell = (column: ReportColumn): string => cells[places[column] ?? -1] ?? ""
  const ownOrders = (): string[] => cells.join().toLowerCase().match(OWN_ORDER) ?? []
  const unreadable = (cause: string): UnreadableRow => ({ line, cause, orders: ownOrders() })
  const time = readDate(
    cell("date").includes(":") ? cell("date") : `${cell("date")} ${cell("time")}`.trim(),
  )
  if (isRemark(cells, cell, time) && !ownOrders().length) return undefined

  const isShort = NEEDED.some((column) => (places[column] ?? 0) >= cells.length)
  if (isShort || cells.slice(width).some(Boolean)) {
    if (cells.length === 1) return unreadable("its cells are not separated as the header's are")
    return unreadable(`it has ${counted(cells.length, "cell")}, and the header has ${width}`)
  }
  if (!cell("order")) return unreadable(`${quotedName("order")} is empty`)
  if (!time) return unreadable(`${quotedName("date")} is no date such as 01/31/2030 14:05`)
  const amount = readAmount(cell("amount") || "0")
  const approved = readAmount(cell("approved") || "0")
  if (amount === undefined || approved === undefined) {
    const column = quotedName(amount === undefined ? "amount" : "approved")
    return unreadable(`${column} is no amount in dollars such as 1,234.50`)
  }
  if (/^\d[.,]\d+e\+?\d+$/i.test(cell("store"))) {
    return unreadable(
      `a spreadsheet has rounded ${quotedName("store")}. Use the file as it was exported`,
    )
  }
  return {
    line,
    store: storeKey(cell("store")),
    order: cell("order").toLowerCase(),
    time,
    type: wordOf(cell("type")) + (amount < 0 ? " -" : ""),
    form: formOf(cell("approval")),
    approval: cell("approval"),
    cents: cents(Math.abs(amount)),
    approvedCents: cents(Math.abs(approved)),
    last4: /\d{4}$/.exec(cell("card"))?.[0] ?? "",
  }
}

function isRemark(
  cells: string[],
  cell: (column: ReportColumn) => string,
  time?: WallTime,
): boolean {
  if (time && cell("order")) return false
  const filled = cells.filter(Boolean)
  const isTotal = filled.some((each) => /^(\w+ |sub)?(totals?|sum|count)\b/i.test(each))
  const isCutOff = filled.length === 2 && cells.length === 2 && /^\d{6,}$/.test(cell("store"))
  const isOnlyFigures = !time && !cell("order") && !cell("type")
  return isTotal || isOnlyFigures || (filled.length < 3 && !isCutOff)
}

export function storeKey(number: string): string {
  return number
    .toLowerCase()
    .replace(/[.,]00?$|[\s,.']/g, "")
    .replace(/^0+/, "")
}

/** Words are shown and remembered, so no long number stays in one. */
function wordOf(cell: string): string {
  const word = cell.toLowerCase().replace(/\d(\W?\d){5,}/g, "#")
  return word.replace(/^0+(?=\d)/, "").slice(0, MAX_WORD_LENGTH)
}

/**
 * `Y:123456:YYYM` becomes "y", `123456` becomes "#", and `N:Declined` becomes "n declined". Later
 * words of up to four letters are left out, since those are the address and card-code checks.
 */
function formOf(cell: string): string {
  const [first = "", ...rest] = cell.toLowerCase().match(/[\p{L}\d]+|\*/gu) ?? []
  const lead = /^0+$/.test(first) ? "0" : /\d/.test(first) ? "#" : first
  const words = rest.filter((word) => /^(\p{L}{5,}|void|\*)$/u.test(word))
  return [lead, ...words].join(" ").slice(0, MAX_WORD_LENGTH)
}

/** Whether an order number from the file may be stored or shown. */
export function isSafeToKeep(order: string): boolean {
  return order.length <= 100 && !looksLikeCardNumber(order)
}
