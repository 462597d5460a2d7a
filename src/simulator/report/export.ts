import { stringify } from "csv-stringify/sync"
import type { Account } from "../account"
import { InputError } from "../options"
import { totalOf } from "../order"
import { isDay } from "../pacific-time"
import type { Line } from "./line"
import { billLines } from "./lines"
import type { ReportSwitches } from "./switches"

const COLUMNS =
  "Store ID,Order #,Date,User ID,Type,PayerAuth,Invoice #,PO #,Card/Route Number,Exp. Date,Approval,Amount,Approved Amount"

const TYPE_WORDS: Record<Line["type"], Record<ReportSwitches["reportTypes"], string>> = {
  PREAUTH: { terminal: "Authorize Only", api: "PREAUTH", codes: "T1" },
  SALE: { terminal: "Sale", api: "SALE", codes: "T2" },
  POSTAUTH: { terminal: "Ticket Only", api: "POSTAUTH", codes: "T3" },
  FORCED: { terminal: "Forced Ticket", api: "POSTAUTH", codes: "T4" },
  CREDIT: { terminal: "Return", api: "CREDIT", codes: "T5" },
  VOID: { terminal: "Void", api: "VOID", codes: "T6" },
}

const ZONES = {
  pacific: "America/Los_Angeles",
  central: "America/Chicago",
  eastern: "America/New_York",
  utc: "UTC",
}

/** The books as the Virtual Terminal's CSV, newest first. `from` and `to` are days in its zone. */
export function exportReport(account: Account, query: URLSearchParams): string {
  const { books, behaviour, storeNumber } = account
  const [from, to] = [dayIn(query, "from") ?? "0", dayIn(query, "to") ?? "9"]
  // Swedish writes a time as 2030-01-31 20:00:00.
  const clock = new Intl.DateTimeFormat("sv", {
    timeZone: ZONES[behaviour.reportZone],
    dateStyle: "short",
    timeStyle: "medium",
  })
  const payments = [...books.schedules.values()].flatMap((each) => billLines(account, each))
  const numbers = new Map(payments.map((line) => [`${line.oid} ${line.tdate}`, line.shownAs]))
  const cards = new Map([...payments, ...books.lines].filter((l) => l.last4).map((l) => [l.oid, l]))

  const rows = [...payments, ...books.lines]
    .filter((line) => line.type !== "VOID" || behaviour.reportVoids === "row")
    .sort((a, b) => a.tdate - b.tdate)
    .reverse()
    .flatMap((line) => {
      const [day = "", time] = clock.format(line.tdate * 1000).split(" ")
      if (day < from || day > to) return []
      const { oid, about, user, invoice, po } = line
      const number = "shownAs" in line ? line.shownAs : (numbers.get(`${oid} ${about}`) ?? oid)
      const date = `${day.slice(5, 7)}/${day.slice(8)}/${day.slice(0, 4)} ${time}`
      const { last4, expiry } = cards.get(oid) ?? {}
      const [type, approval] = wordsOf(account, line)
      const amount = (centsOf(account, line) / 100).toFixed(2)
      const card = [last4 && `...${last4}`, expiry]
      const result = [approval, amount, line.approved ? amount : "0.00"]
      return [[storeNumber, number, date, user, type, "", invoice, po, ...card, ...result]]
    })
  return stringify([COLUMNS.split(","), ...rows], { record_delimiter: "windows" })
}

function dayIn(query: URLSearchParams, name: string): string | null {
  const day = query.get(name)
  if (day === null || isDay(day)) return day
  throw new InputError(`${name}: expected a day such as 2030-01-31`)
}

function wordsOf({ books, behaviour }: Account, line: Line): [type: string, approval: string] {
  const { reportTypes, reportApproval, reportVoids } = behaviour
  const entries = books.orders.get(line.oid)?.entries ?? []
  const isVoided = line.approved && entries.some((each) => each.voided && each.tdate === line.tdate)
  const code = `123456${line.reference}`
  const forms = {
    prefixed: { approved: `Y:${code}:`, declined: "N:DECLINED", voided: `V:${code}:` },
    words: { approved: "Approved", declined: "Declined", voided: "Voided" },
    code: { approved: `A${code}`, declined: "", voided: `${code} VOID` },
  }[reportApproval]
  const mark =
    isVoided && reportVoids === "in-type" ? (reportTypes === "codes" ? "X" : " (Voided)") : ""
  const standing = isVoided && reportVoids === "in-approval" ? forms.voided : forms.approved
  return [TYPE_WORDS[line.type][reportTypes] + mark, line.approved ? standing : forms.declined]
}

function centsOf({ books, behaviour }: Account, { oid, type, cents, approved }: Line): number {
  if (type === "CREDIT") return behaviour.reportReturns === "negative" ? -cents : cents
  const order = books.orders.get(oid)
  if (!order || !approved || type === "PREAUTH" || type === "VOID") return cents
  const credited = totalOf(order, "CREDIT")
  const isReturned = credited > 0 && credited === totalOf(order, "SALE", "POSTAUTH")
  return isReturned && behaviour.reportFullReturn === "zeroed" ? 0 : cents
}
