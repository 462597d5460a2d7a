import { cents, type Cents } from "../../money"
import { readDollars } from "../../typed-numbers"

/** The ledger's column is a 32-bit number of cents. */
const MAX_LEDGER_CENTS = 2 ** 31 - 1
const PLAIN = /^\d{1,7}\.\d\d$/
/** As a spreadsheet may write a number: 12.989999999999998, or 1.299E+01. */
const FLOAT = /^\d+[.,]\d\d(0{6}|9{6})\d*$|^\d([.,]\d+)?e[+-]?\d\d?$/i

/** Signed cents, from dollars as a spreadsheet or an accountant writes them. */
export function readAmount(cell: string): Cents | undefined {
  if (PLAIN.test(cell)) return cents(Math.round(Number(cell) * 100))
  const bare = cell
    .replace(/US ?\$|USD|\$/gi, "")
    .replace(/[\p{Pd}−]/gu, "-")
    .trim()
  // The accounting format writes zero as a dash.
  if (bare === "-") return cents(0)
  const negative = /^\((.+)\)$|^-(.+)$|^(.+\d) ?-$/.exec(bare)
  const size = negative ? negative.slice(1).join("") : bare
  const value = FLOAT.test(size) ? size.replace(",", ".") : readDollars(size).value
  const whole = Math.round(Number(value) * 100)
  if (Number.isNaN(whole) || whole > MAX_LEDGER_CENTS) return undefined
  return cents(negative && whole ? -whole : whole)
}
