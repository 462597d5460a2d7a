import type { Span } from "../../dates"
import type { Spelling, SpellingMemory } from "../../modules/first-data/models/report"
import type { DateOrder } from "../file/date"
import type { ReportRow } from "../file/row"
import { isFirstHand, TRANSACTION_KINDS, type TransactionKind } from "../ledger"
import { inSlices } from "../pace"
import { Clock, learnDateOrder, learnZone, type Sample } from "./clock"
import { describeKey, type SpellingQuestion, type WordTopic } from "./topics"
import { DOUBTFUL, learnWords, meaningOf, type ChargeRows } from "./words"
import { wallDayOf, zoneNamed } from "./zone"

/** Enough rows to tell a zone by. */
const CLOCK_SAMPLES = 300

/** A row whose words are understood. */
export interface ReportEntry extends Span {
  row: ReportRow
  kind: TransactionKind | "other"
  isApproved: boolean
  /** It bears the mark of a Void. */
  isVoided: boolean
  /** Its date as the file has it, in ISO order. */
  date: string
}

/** The time from a file's first row to its last: at the widest, and for certain. */
export interface Period extends Span {
  certain: Span
}

/** How one file is to be read. It gathers the questions that come up on the way. */
export class ReportReading {
  readonly questions = new Map<string, SpellingQuestion>()
  /** The days with a row of ours that was not compared. */
  readonly daysHeldBack = new Set<string>()

  constructor(
    readonly clock: Clock,
    readonly period: Period,
    /** What this file taught that is worth remembering. */
    readonly learned: Spelling,
    private readonly spelling: Spelling,
  ) {}

  settingOf(key: string): string | undefined {
    return this.spelling[key]
  }

  typeOf({ type }: ReportRow): string | undefined {
    return meaningOf(this.spelling, "type", type)
  }

  wallDayOf(row: ReportRow): string {
    return wallDayOf(row.time[this.clock.order])
  }

  holdBack(rows: readonly ReportRow[]): void {
    for (const row of rows) this.daysHeldBack.add(this.wallDayOf(row))
  }

  ask(key: string, { line }: ReportRow): void {
    const about = describeKey(key)
    if (about && line < (this.questions.get(key)?.line ?? Infinity)) {
      this.questions.set(key, { ...about, line })
    }
  }

  /** Asks about what it cannot tell, and then gives nothing. */
  entryOf(row: ReportRow): ReportEntry | undefined {
    const type = this.#meaning("type", row.type, row)
    const approval = this.#meaning("approval", row.form, row)
    if (!this.settingOf("dates")) this.ask("dates", row)
    if (!this.clock.zone) this.ask("zone", row)
    if (!type || !approval || !this.settingOf("dates")) return undefined
    const kind = TRANSACTION_KINDS.find((each) => type.endsWith(each)) ?? "other"
    const isApproved = approval !== "declined"
    const isMarked = type.startsWith("voided") || approval === "voided"
    const isVoided = isApproved && isMarked && kind !== "void"
    return {
      row,
      kind,
      isApproved,
      isVoided,
      date: this.clock.textOf(row),
      ...this.clock.spanOf(row),
    }
  }

  #meaning(topic: WordTopic, text: string, row: ReportRow): string | undefined {
    const meaning = meaningOf(this.spelling, topic, text)
    if (!meaning) this.ask(`${topic}:${text}`, row)
    return meaning
  }
}

/** Evenly spread over the file, so that both sides of a change of daylight time are among them. */
export function samplesOf(charges: readonly ChargeRows[]): Sample[] {
  const stride = Math.ceil(charges.length / CLOCK_SAMPLES)
  return charges
    .filter((_, index) => index % stride === 0)
    .flatMap(({ rows, calls }) =>
      rows.slice(0, 10).map((row) => ({
        row,
        calls: calls.filter((call) => isFirstHand(call) && call.amount_cents === row.cents),
      })),
    )
    .filter(({ calls }) => calls.length > 0)
}

/** The order of day and month depends on who saved the file, so only an answer is remembered. */
export function dateOrderOf(
  rows: readonly ReportRow[],
  charges: readonly ChargeRows[],
  memory: SpellingMemory,
): DateOrder | undefined {
  return learnDateOrder(rows, samplesOf(charges)) ?? (memory.answers.dates as DateOrder | undefined)
}

/** The file's own evidence counts before what earlier files taught, and an answer about a word before both. */
export async function learnReading(
  rows: readonly ReportRow[],
  charges: readonly ChargeRows[],
  memory: SpellingMemory,
  dates: DateOrder | undefined,
): Promise<ReportReading> {
  const known = { ...memory.learned, ...memory.answers }
  const order = dates ?? "month_first"
  const namesZone = rows.some(({ time }) => time.hasZone)
  const knownZone = namesZone ? "UTC" : known.zone
  const zone = learnZone(samplesOf(charges), order, knownZone)
  const clock = new Clock(order, zone ?? (knownZone ? zoneNamed(knownZone) : undefined))
  const period = await periodOf(rows, clock)
  const words = await learnWords(charges, known, clock, period)

  const learned = Object.fromEntries(
    Object.entries(words).filter(([, value]) => value !== DOUBTFUL),
  )
  if (zone && !namesZone) learned.zone = zone.name
  return new ReportReading(clock, period, learned, { ...known, ...words, ...memory.answers, dates })
}

async function periodOf(rows: readonly ReportRow[], clock: Clock): Promise<Period> {
  const period = { from: Infinity, to: -Infinity, certain: { from: Infinity, to: -Infinity } }
  await inSlices(rows, (row) => {
    const { from, to } = clock.spanOf(row)
    period.from = Math.min(period.from, from)
    period.to = Math.max(period.to, to)
    // Times are compared in whole seconds.
    period.certain.from = Math.min(period.certain.from, to - 999)
    period.certain.to = Math.max(period.certain.to, from - 1)
  })
  return period
}
