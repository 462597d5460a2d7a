import { DAY_MS, type DateOrder } from "./file/date"
import type { ReportFile } from "./file/read"
import type { Row, UnreadableRow } from "./file/row"
import type { Bill, Books, Call } from "./ledger"
import { matchBill } from "./match/bill"
import { matchCharge } from "./match/charge"
import { Findings, type Context } from "./match/findings"
import { adoptPayments, findOwners, type Owners } from "./match/owners"
import { Summary, whatWaitsFor } from "./match/summary"
import { inSlices, type Progress } from "./pace"
import type { Span } from "./spelling/clock"
import {
  dateOrderOf,
  learnReading,
  type Entry,
  type Memory,
  type Reading,
} from "./spelling/reading"
import type { Order } from "./spelling/words"

export interface Given {
  /** The file's store, as `storeKey` writes it. Rows of other stores are left alone. */
  store: string
  memory: Memory
  /** The ids of the choices that the merchant has made. */
  confirmed: readonly string[]
  progress?: Progress
}

/** A charge or bill with something to write down. */
export interface Case {
  /** Its order number at the gateway. */
  subject: string
  isBill: boolean
  found: Findings
  /** Compares the same rows with the ledger as it stands now. */
  again(fresh: Call[] | Bill): Findings
}

export interface Comparison {
  rows: number
  others: number
  reading: Reading
  /** All that was found, but for the cases: applying them changes what they add. */
  summary: Summary
  cases: Case[]
}

/** Compares a file with the ledger. It reads and writes nothing else. */
export async function compare(file: ReportFile, books: Books, given: Given): Promise<Comparison> {
  const { store, memory, progress } = given
  const summary = new Summary()
  progress?.("learning", 0, 1)
  const ofStore = file.rows.filter((row) => !row.store || row.store === store)
  const { rows, owners, dates, unreadable } = await sortOut(ofStore, books, memory)
  unreadable.push(...file.unreadable)
  const reading = await learnReading(rows, ordersOf(owners, books), memory, dates)
  const context = contextOf(reading, rows, given, unreadable.length > 0)

  const adoption = new Findings()
  await adoptPayments(owners, books, context, adoption)
  summary.add(adoption)
  await inSlices(rows, (row) => summary.day(reading.dayOf(row)).rows++)
  await inSlices(owners.others, (row) => summary.day(reading.dayOf(row)).others++)

  const cases: Case[] = []
  const damaged = new Set(unreadable.flatMap(({ orders }) => orders))
  const visit = (subject: string, side: Call[] | Bill, own: Row[] = []): void => {
    const entries = own.map((row) => reading.entryOf(row))
    if (damaged.has(subject.toLowerCase()) || !entries.every(Boolean)) return reading.holdBack(own)
    const again = (fresh: Call[] | Bill): Findings =>
      Array.isArray(fresh)
        ? matchCharge(fresh, entries as Entry[], context)
        : matchBill(fresh, entries as Entry[], context)
    const found = again(side)
    if (!found.changes.length && !found.numbers.length) summary.add(found)
    else cases.push({ subject, isBill: !Array.isArray(side), found, again })
  }
  await inSlices(
    books.charges,
    ([order, calls]) =>
      visit(calls[0]?.gateway_order_id ?? order, calls, owners.charges.get(order)),
    (done) => progress?.("comparing", done, books.charges.size),
  )
  await inSlices(books.bills, (bill) => visit(bill.id, bill, owners.bills.get(bill)))

  for (const { line, cause } of unreadable) {
    summary.note("unreadable", line, `Line ${line} cannot be read: ${cause}.`)
  }
  for (const question of reading.questions.values()) {
    const message = whatWaitsFor(question)
    if (message) summary.note("question", question.line, message)
  }
  const others = owners.others.length + file.rows.length - ofStore.length
  return { rows: file.rows.length + file.unreadable.length, others, reading, summary, cases }
}

/** The time in which a file's rows lie, whatever its zone and its order of day and month. */
export function roughPeriodOf({ rows }: ReportFile): Span {
  const spans = (["month_first", "day_first"] as const).map((order) => {
    const times = rows.map(({ time }) => time[order]).filter((time) => !Number.isNaN(time))
    const from = times.reduce((a, b) => Math.min(a, b), Infinity) - DAY_MS
    return { count: times.length, from, to: times.reduce((a, b) => Math.max(a, b), 0) + 2 * DAY_MS }
  })
  const possible = spans.filter(({ count }) => spans.every((other) => count >= other.count))
  return {
    from: Math.min(...possible.map(({ from }) => from)),
    to: Math.max(...possible.map(({ to }) => to)),
  }
}

/** Finds whose each row is, and drops those whose date is in another order than the file's. */
async function sortOut(
  all: Row[],
  books: Books,
  memory: Memory,
): Promise<{ rows: Row[]; owners: Owners; dates?: DateOrder; unreadable: UnreadableRow[] }> {
  const owners = await findOwners(all, books)
  const dates = dateOrderOf(all, ordersOf(owners, books), memory)
  const isDated = ({ time }: Row): boolean => !Number.isNaN(time[dates ?? "month_first"])
  const cause = "its date has day and month in another order than the other rows"
  const unreadable = all
    .filter((row) => !isDated(row))
    .map(({ line, order }) => ({ line, cause, orders: [order] }))
  if (!unreadable.length) return { rows: all, owners, dates, unreadable }
  const rows = all.filter(isDated)
  return { rows, owners: await findOwners(rows, books), dates, unreadable }
}

function ordersOf({ charges }: Owners, books: Books): Order[] {
  return Array.from(charges, ([order, rows]) => ({ rows, calls: books.charges.get(order) ?? [] }))
}

function contextOf(reading: Reading, rows: Row[], given: Given, hasGaps: boolean): Context {
  const { from, to } = reading.period.certain
  const isPlain = reading.settingOf("dates") !== undefined && given.store !== ""
  return {
    reading,
    hasGaps,
    confirmed: new Set(given.confirmed),
    covers: ({ time, until }) => isPlain && from <= time && until <= to,
    hasVoidRows: rows.some((row) => reading.typeOf(row) === "void"),
  }
}
