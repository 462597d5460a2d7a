import { DAY_MS, type Span } from "../dates"
import type { SpellingMemory } from "../modules/first-data/models/report"
import type { LedgerRow } from "../modules/first-data/reports/ledger-extract"
import type { DateOrder } from "./file/date"
import type { ReportFile } from "./file/read"
import type { ReportRow, UnreadableRow } from "./file/row"
import type { LedgerSide, LedgerSubscription } from "./ledger"
import { matchCharge } from "./match/charge"
import { Findings, type MatchContext } from "./match/findings"
import { adoptInstallments, findOwners, type Owners } from "./match/owners"
import { matchSubscription } from "./match/subscription"
import { Summary, whatWaitsFor } from "./match/summary"
import { inSlices, type OnProgress } from "./pace"
import { dateOrderOf, learnReading, type ReportReading } from "./spelling/reading"
import type { ChargeRows } from "./spelling/words"

export interface ComparisonOptions {
  /** The file's store, as `storeKey` writes it. Rows of other stores are left alone. */
  store: string
  memory: SpellingMemory
  /** The ids of the choices that the merchant has made. */
  confirmed: readonly string[]
  progress?: OnProgress
}

/** What the ledger has of one charge or subscription. */
export type CaseSide = LedgerRow[] | LedgerSubscription

/** A charge or subscription with something to write down. */
export interface Case {
  /** Its order number at the gateway. */
  subject: string
  isSubscription: boolean
  found: Findings
  /** Compares the same rows with the ledger as it stands now. */
  compareAgain(fresh: CaseSide): Findings
}

export interface Comparison {
  rows: number
  others: number
  reading: ReportReading
  /** All that was found, but for the cases: applying them changes what they add. */
  summary: Summary
  cases: Case[]
}

/** Compares a file with the ledger. It reads and writes nothing else. */
export async function compare(
  file: ReportFile,
  ledger: LedgerSide,
  { store, memory, confirmed, progress }: ComparisonOptions,
): Promise<Comparison> {
  const summary = new Summary()
  progress?.("learning", 0, 1)
  const ofStore = file.rows.filter((row) => !row.store || row.store === store)
  const { rows, owners, dates, unreadable } = await assignRows(ofStore, ledger, memory)
  unreadable.push(...file.unreadable)
  const reading = await learnReading(rows, chargeRowsOf(owners, ledger), memory, dates)
  const { from, to } = reading.period.certain
  const canCover = reading.settingOf("dates") !== undefined && store !== ""
  const context: MatchContext = {
    reading,
    confirmed: new Set(confirmed),
    covers: (span) => canCover && from <= span.from && span.to <= to,
    hasGaps: unreadable.length > 0,
    hasVoidRows: rows.some((row) => reading.typeOf(row) === "void"),
  }

  const adoption = new Findings()
  await adoptInstallments(owners, ledger, context, adoption)
  summary.add(adoption)
  await inSlices(rows, (row) => summary.day(reading.wallDayOf(row)).rows++)
  await inSlices(owners.others, (row) => summary.day(reading.wallDayOf(row)).others++)

  const cases: Case[] = []
  const damaged = new Set(unreadable.flatMap(({ orders }) => orders))
  const visit = (subject: string, side: CaseSide, own: ReportRow[] = []): void => {
    const entries = own.map((row) => reading.entryOf(row))
    const isUnderstood = entries.every((entry) => entry !== undefined)
    if (!isUnderstood || damaged.has(subject.toLowerCase())) return reading.holdBack(own)
    const compareAgain = (fresh: CaseSide): Findings =>
      Array.isArray(fresh)
        ? matchCharge(fresh, entries, context)
        : matchSubscription(fresh, entries, context)
    const found = compareAgain(side)
    if (!found.changes.length && !found.numbers.length) summary.add(found)
    else cases.push({ subject, isSubscription: !Array.isArray(side), found, compareAgain })
  }
  await inSlices(
    ledger.charges,
    ([order, calls]) =>
      visit(calls[0]?.gateway_order_id ?? order, calls, owners.charges.get(order)),
    (done) => progress?.("comparing", done, ledger.charges.size),
  )
  await inSlices(ledger.subscriptions, (each) =>
    visit(each.id, each, owners.subscriptions.get(each)),
  )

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
async function assignRows(
  all: ReportRow[],
  ledger: LedgerSide,
  memory: SpellingMemory,
): Promise<{ rows: ReportRow[]; owners: Owners; dates?: DateOrder; unreadable: UnreadableRow[] }> {
  const owners = await findOwners(all, ledger)
  const dates = dateOrderOf(all, chargeRowsOf(owners, ledger), memory)
  const isDated = ({ time }: ReportRow): boolean => !Number.isNaN(time[dates ?? "month_first"])
  const cause = "its date has day and month in another order than the other rows"
  const unreadable = all
    .filter((row) => !isDated(row))
    .map(({ line, order }) => ({ line, cause, orders: [order] }))
  if (!unreadable.length) return { rows: all, owners, dates, unreadable }
  const rows = all.filter(isDated)
  return { rows, owners: await findOwners(rows, ledger), dates, unreadable }
}

function chargeRowsOf({ charges }: Owners, ledger: LedgerSide): ChargeRows[] {
  return Array.from(charges, ([order, rows]) => ({ rows, calls: ledger.charges.get(order) ?? [] }))
}
