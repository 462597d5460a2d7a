import type { DateOrder } from "../file/date"
import type { Row } from "../file/row"
import { KINDS, type Kind } from "../ledger"
import { inSlices } from "../pace"
import { Clock, learnDateOrder, learnZone, type Sample, type Span } from "./clock"
import { describeKey, type Question, type Spelling } from "./topics"
import { DOUBTFUL, learnWords, meaningOf, type Order } from "./words"
import { dayOf, zoneNamed } from "./zone"

/** Enough rows to tell a zone by. */
const CLOCK_SAMPLES = 300

/** What earlier reports taught, and what the merchant has answered. */
export interface Memory {
  learned: Spelling
  answers: Spelling
}

/** A row whose words are understood. */
export interface Entry extends Span {
  row: Row
  kind: Kind | "other"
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
export class Reading {
  readonly questions = new Map<string, Question>()
  /** The days with a row of ours that was not compared. */
  readonly daysHeldBack = new Set<string>()
  readonly #spelling: Spelling

  constructor(
    readonly clock: Clock,
    readonly period: Period,
    /** What this file taught that is worth remembering. */
    readonly learned: Spelling,
    spelling: Spelling,
  ) {
    this.#spelling = spelling
  }

  settingOf(key: string): string | undefined {
    return this.#spelling[key]
  }

  typeOf({ type }: Row): string | undefined {
    return meaningOf(this.#spelling, "type", type)
  }

  dayOf(row: Row): string {
    return dayOf(row.time[this.clock.order])
  }

  holdBack(rows: readonly Row[]): void {
    for (const row of rows) this.daysHeldBack.add(this.dayOf(row))
  }

  ask(key: string, { line }: Row): void {
    const about = describeKey(key)
    if (about && line < (this.questions.get(key)?.line ?? Infinity)) {
      this.questions.set(key, { ...about, line })
    }
  }

  /** Asks about what it cannot tell, and then gives nothing. */
  entryOf(row: Row): Entry | undefined {
    const [type, approval] = [
      this.#meaning("type", row.type, row),
      this.#meaning("approval", row.form, row),
    ]
    if (!this.settingOf("dates")) this.ask("dates", row)
    if (!this.clock.zone) this.ask("zone", row)
    if (!type || !approval || !this.settingOf("dates")) return undefined
    const kind = KINDS.find((each) => type.endsWith(each)) ?? "other"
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

  #meaning(topic: "type" | "approval", text: string, row: Row): string | undefined {
    const meaning = meaningOf(this.#spelling, topic, text)
    if (!meaning) this.ask(`${topic}:${text}`, row)
    return meaning
  }
}

/** Evenly spread over the file, so that both sides of a change of daylight time are among them. */
export function samplesOf(orders: readonly Order[]): Sample[] {
  const stride = Math.ceil(orders.length / CLOCK_SAMPLES)
  return orders
    .filter((_, index) => index % stride === 0)
    .flatMap(({ rows, calls }) =>
      rows.slice(0, 10).map((row) => ({
        row,
        calls: calls.filter((call) => call.is_first_hand && call.amount_cents === row.cents),
      })),
    )
    .filter(({ calls }) => calls.length > 0)
}

/** The order of day and month depends on who saved the file, so only an answer is remembered. */
export function dateOrderOf(
  rows: readonly Row[],
  orders: readonly Order[],
  memory: Memory,
): DateOrder | undefined {
  return learnDateOrder(rows, samplesOf(orders)) ?? (memory.answers.dates as DateOrder | undefined)
}

/** The file's own evidence counts before what earlier files taught, and an answer about a word before both. */
export async function learnReading(
  rows: readonly Row[],
  orders: readonly Order[],
  memory: Memory,
  dates: DateOrder | undefined,
): Promise<Reading> {
  const known = { ...memory.learned, ...memory.answers }
  const order = dates ?? "month_first"
  const namesZone = rows.some(({ time }) => time.hasZone)
  const knownZone = namesZone ? "UTC" : known.zone
  const zone = learnZone(samplesOf(orders), order, knownZone)
  const clock = new Clock(order, zone ?? (knownZone ? zoneNamed(knownZone) : undefined))
  const period = await periodOf(rows, clock)
  const words = await learnWords(orders, known, clock, period)

  const learned = Object.fromEntries(
    Object.entries(words).filter(([, value]) => value !== DOUBTFUL),
  )
  if (zone && !namesZone) learned.zone = zone.name
  return new Reading(clock, period, learned, { ...known, ...words, ...memory.answers, dates })
}

async function periodOf(rows: readonly Row[], clock: Clock): Promise<Period> {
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
