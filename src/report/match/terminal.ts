import { KINDS, type Call } from "../ledger"
import { TOLERANCE_MS } from "../spelling/clock"
import type { Entry } from "../spelling/reading"
import { isPartial } from "./answers"
import { inFile, money, named, type Context, type Findings, type ProblemKind } from "./findings"
import { standingOf, targetsOf, type Standing } from "./voids"

const OPERATIONS = { charge: "postauth", return: "credit", void: "void" } as const
const NAMES = { charge: "capture", return: "Return", void: "Void" }

/** The rows of one charge that no call explains: what was done in the Virtual Terminal. */
export class TerminalWork {
  /** What the ledger has, and will have once the changes so far are made. */
  readonly #standing: Standing[]
  #isOver: boolean

  constructor(
    private readonly found: Findings,
    private readonly context: Context,
    private readonly opening: Call,
    standing: Standing[],
    /** It was voided, or its check came back. */
    isOver: boolean,
  ) {
    this.#standing = [...standing]
    this.#isOver = isOver
  }

  enter(entries: readonly Entry[]): void {
    const rank = ({ kind }: Entry): number => KINDS.findIndex((each) => each === kind)
    const sorted = entries.toSorted((a, b) => rank(a) - rank(b) || a.from - b.from)
    const fresh = sorted
      .filter(({ kind }) => kind !== "void")
      .map((each) => standingOf(each, undefined))
    const voids = sorted
      .filter(({ kind }) => kind === "void")
      .flatMap((each) => this.#aim(each, fresh))

    for (const each of fresh) if (each.entry) this.#enterOne(each, each.entry)
    for (const [entry, target] of voids) this.#enterVoid(entry, target)
  }

  /** Finds what a Void undid. What was made and undone without the ledger leaves `fresh` here. */
  #aim(entry: Entry, fresh: Standing[]): [Entry, Standing][] {
    const all = [...this.#standing, ...fresh]
    const targets = targetsOf(entry, all)
    const [target] = targets
    const drop = (each: Standing): unknown =>
      fresh.includes(each) && fresh.splice(fresh.indexOf(each), 1)
    const isCapturedAgain = all.filter(({ kind }) => kind === "charge").length > 1

    if (targets.length > 1) {
      targets.filter(({ kind }) => kind === "return").forEach(drop)
      this.#list(
        "ambiguous",
        entry,
        "This Void fits both the charge and a Return of the same amount.",
      )
    } else if (!target) {
      if (!this.#isOver)
        this.#list("unexpected", entry, "This Void fits no transaction of its order.")
    } else if (!target.call && (target.kind === "return" || isCapturedAgain)) {
      drop(target)
    } else if (target.kind === "return") {
      this.found.countAlone(entry, target.cents)
      this.#list(
        "unexpected",
        entry,
        `The ${named("refund", target.cents)} was voided, so the customer has not had it. Medusa still shows it.`,
      )
    } else if (!this.#isOver) return [[entry, target]]
    return []
  }

  #enterOne(standing: Standing, entry: Entry): void {
    const { kind, cents } = standing
    this.found.countAlone(entry)
    const what = named(kind, cents)
    if (isPartial(entry)) {
      return this.#list(
        "partial_approval",
        entry,
        `Only ${money(entry.row.approvedCents)} of this ${what} was approved.`,
      )
    }
    const obstacle = this.#obstacleTo(standing)
    if (obstacle)
      return this.#list(
        "unexpected",
        entry,
        `The report shows an approved ${what}, but ${obstacle}`,
      )
    const twin = this.#standing.find((each) => each.entry && isRepeat(each.entry, entry))?.entry
    if (twin) {
      return this.#list(
        "ambiguous",
        entry,
        `This row is the same as line ${twin.row.line}. It may be a second ${what}, or a copy.`,
      )
    }
    this.#standing.push(standing)
    this.#record(entry, kind === "charge" ? "charge" : "return", cents)
  }

  #obstacleTo({ kind, cents, to }: Standing): string | undefined {
    const [held, taken] = [this.#total("hold"), this.#total("charge")]
    if (this.#isOver) return "the ledger has this payment as voided or returned."
    if (kind === "hold" || (kind === "charge" && taken > 0)) return "the ledger has one already."
    if (cents === 0) return "it has no amount."
    if (to + TOLERANCE_MS < this.opening.time) return "it is dated before its order's payment."
    if (kind === "charge") return cents > held ? `only ${money(held)} was authorized.` : undefined
    if (taken === 0) return "the ledger has no capture. Import the day of the capture first."
    const left = taken - this.#total("return")
    return cents > left ? `only ${money(left)} was left to refund.` : undefined
  }

  #enterVoid(entry: Entry, target: Standing): void {
    // A mark and a row may tell of the same Void.
    if (this.#isOver) return
    this.found.countAlone(entry, target.kind === "charge" ? -target.cents : 0)
    if (!this.#standing.includes(target) || this.#total("return") > 0) {
      return this.#list(
        "unexpected",
        entry,
        "This Void undoes a charge that has refunds, or that the ledger cannot take.",
      )
    }
    this.#isOver = true
    this.#record(entry, "void", target.cents)
  }

  #record(entry: Entry, kind: keyof typeof OPERATIONS, cents: number): void {
    const message = `A ${NAMES[kind]} of ${money(cents)} was made in the Virtual Terminal.`
    this.found.change(this.opening, inFile(entry, cents), message, {
      kind: "entry",
      operation: OPERATIONS[kind],
      time: this.context.reading.clock.likelyTimeOf(entry.row),
      reported_time: entry.date,
    })
  }

  #total(kind: Standing["kind"]): number {
    return this.#standing.reduce((sum, each) => sum + (each.kind === kind ? each.cents : 0), 0)
  }

  #list(kind: ProblemKind, entry: Entry, message: string): void {
    this.found.problem(kind, this.opening, inFile(entry), message)
  }
}

function isRepeat(a: Entry, b: Entry): boolean {
  return (
    a.kind === b.kind &&
    a.date === b.date &&
    a.row.cents === b.row.cents &&
    a.row.approval === b.row.approval
  )
}
