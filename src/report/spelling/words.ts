import type { Span } from "../../dates"
import type { Spelling } from "../../modules/first-data/models/report"
import type { LedgerRow } from "../../modules/first-data/reports/ledger-extract"
import type { ReportRow } from "../file/row"
import { Tally } from "../groups"
import { isApproved, isFirstHand, kindOf, mayHaveHappened, timeOf } from "../ledger"
import { inSlices } from "../pace"
import { isNear, type Clock } from "./clock"
import { approvalByManual, typeByManual, type WordTopic } from "./topics"

// Learns what the report's words mean from the rows whose truth the ledger knows.

/** A charge with its rows in the file. */
export interface ChargeRows {
  rows: ReportRow[]
  calls: LedgerRow[]
}

type Pair = [ReportRow, LedgerRow]

/** So many rows outweigh the manual, or make a second form of approval believable. */
const CONVINCING = 3
const CLEAR_SHARE = 0.8
/** The ledger contradicts what was known, and is too thin to replace it. */
export const DOUBTFUL = "doubtful"

/** The spellings that each sort of call was seen with. */
class Evidence {
  readonly #sorts = new Map<string, { meaning: string; spellings: Tally }>()

  add(sort: string, meaning: string, spelling: string): void {
    const seen = this.#sorts.get(sort) ?? { meaning, spellings: new Tally() }
    this.#sorts.set(sort, seen)
    seen.spellings.add(spelling)
  }

  usual(sort: string): string | undefined {
    return this.#sorts.get(sort)?.spellings.leader
  }

  /**
   * Each sort's usual spelling, unless other sorts dispute it. A rarer one teaches nothing: it may
   * be the mark of a Void that was made in the Virtual Terminal.
   */
  *lessons(): Generator<{ spelling: string; meaning: string; count: number }> {
    const sorts = [...this.#sorts.values()]
    for (const { meaning, spellings } of sorts) {
      const taught = meaning === "declined" ? [...spellings.keys()] : [spellings.leader]
      for (const spelling of taught.filter((each) => each !== undefined)) {
        const seenIn = (some: typeof sorts): number =>
          some.reduce((sum, each) => sum + (each.spellings.get(spelling) ?? 0), 0)
        const count = seenIn(sorts.filter((each) => each.meaning === meaning))
        if (count >= CLEAR_SHARE * seenIn(sorts)) yield { spelling, meaning, count }
      }
    }
  }
}

const sortOf = (call: LedgerRow): string => `${call.operation} ${call.method}`
const isApproval = (call: LedgerRow): boolean => isFirstHand(call) && isApproved(call)

export function meaningOf(spelling: Spelling, topic: WordTopic, text: string): string | undefined {
  const byManual = topic === "type" ? typeByManual : approvalByManual
  const meaning = spelling[`${topic}:${text}`] ?? byManual(text)
  return meaning === DOUBTFUL ? undefined : meaning
}

/** Gives what this file adds to what is known, or corrects in it. */
export async function learnWords(
  charges: readonly ChargeRows[],
  known: Spelling,
  clock: Clock,
  file: Span,
): Promise<Spelling> {
  const seen = await observe(charges, known, clock, file)
  const learned = lessonsOf(seen, known)
  learnVoidMarks(seen, known, learned)
  return learned
}

interface Observations {
  types: Evidence
  forms: Evidence
  /** Voided calls that have one row, in a file with no row for a Void. */
  perhapsMarked: Pair[]
}

async function observe(
  charges: readonly ChargeRows[],
  known: Spelling,
  clock: Clock,
  file: Span,
): Promise<Observations> {
  const [types, forms] = [new Evidence(), new Evidence()]
  const perhapsMarked: Pair[] = []
  let hasVoidRows = false

  await inSlices(charges, (charge) => {
    const pairs = pairsOf(charge, known, clock, file)
    const showsVoid = pairs.some(([, call]) => call.operation === "void")
    const undone = charge.calls.find(
      (call) =>
        call.operation === "void" && call.outcome !== "failed" && call.outcome !== "declined",
    )
    hasVoidRows ||= showsVoid
    for (const [row, call] of pairs) {
      if (undone && !showsVoid) {
        if (isApproval(undone) && charge.rows.length === 1) perhapsMarked.push([row, call])
      } else if (isApproval(call)) {
        const isInFile = timeOf(call).from >= file.from
        if (isInFile) types.add(sortOf(call), kindOf(call) ?? "other", row.type)
        forms.add(sortOf(call), "approved", row.form)
        forms.add("any", "approved", row.form)
      } else if (call.outcome === "declined") forms.add("declined", "declined", row.form)
    }
  })
  return { types, forms, perhapsMarked: hasVoidRows ? [] : perhapsMarked }
}

function lessonsOf({ types, forms }: Observations, known: Spelling): Spelling {
  const learned: Spelling = {}
  const teach = (topic: WordTopic, text: string, meaning: string, count: number): void => {
    const before = meaningOf(known, topic, text)
    // The ledger takes a row for approved until it learns of its Void.
    if (before?.startsWith("voided")) return
    const isDisputed = before !== undefined && before !== meaning && count < CONVINCING
    learned[`${topic}:${text}`] = isDisputed ? DOUBTFUL : meaning
  }
  for (const { spelling, meaning, count } of types.lessons())
    teach("type", spelling, meaning, count)
  for (const { spelling, meaning, count } of forms.lessons()) {
    const isUsual = meaning === "declined" || spelling === forms.usual("any")
    if (isUsual || count >= CONVINCING) teach("approval", spelling, meaning, count)
  }
  // A column that has been emptied would make an approval of every decline.
  if (forms.usual("any") === "") learned["approval:"] = DOUBTFUL
  return learned
}

/** A voided call's row, spelled unlike the others, shows the mark of a Void. */
function learnVoidMarks(
  { types, forms, perhapsMarked }: Observations,
  known: Spelling,
  learned: Spelling,
): void {
  const isNew = (topic: WordTopic, text: string): boolean =>
    !meaningOf({ ...known, ...learned }, topic, text)
  for (const [row, call] of perhapsMarked) {
    if (types.usual(sortOf(call)) !== undefined && isNew("type", row.type)) {
      learned[`type:${row.type}`] = `voided_${kindOf(call)}`
    }
    if (forms.usual("any") !== undefined && isNew("approval", row.form)) {
      learned[`approval:${row.form}`] = "voided"
    }
  }
}

/** Rows and calls that belong together whatever the rows' words mean: by amount and by time. */
function pairsOf({ rows, calls }: ChargeRows, known: Spelling, clock: Clock, file: Span): Pair[] {
  const [initial] = calls
  const [only] = rows
  if (initial?.outcome === "declined" && only && rows.length === 1) return [[only, initial]]

  const sent = calls.filter((call) => kindOf(call) && mayHaveHappened(call))
  return [...new Set(sent.map((call) => call.amount_cents))].flatMap((cents) => {
    const theirs = rows
      .filter((row) => row.cents === cents)
      .map((row) => ({ row, ...clock.spanOf(row) }))
      .sort((a, b) => a.from - b.from)
    const ours = sent.filter((call) => call.amount_cents === cents && isNear(file, call))
    const near = theirs.filter((span) => ours.some((call) => isNear(span, call)))
    // A Void may have no row, and a call with an unknown outcome may not have arrived.
    const certain = ours.filter((call) => call.operation !== "void" && isApproved(call))
    const shown = [ours, certain].find((some) => some.length === near.length)
    const isInOrder = near.every((span, at) => span.from !== near[at + 1]?.from)
    if (shown && isInOrder && near.every((span, at) => isNear(span, shown[at] as LedgerRow))) {
      return near.map(({ row }, at): Pair => [row, shown[at] as LedgerRow])
    }
    // Where time does not tell them apart, a word that is known already may.
    return ours.flatMap((call): Pair[] => {
      const [match, other] = theirs.filter(
        ({ row }) => meaningOf(known, "type", row.type) === kindOf(call),
      )
      return match && !other ? [[match.row, call]] : []
    })
  })
}
