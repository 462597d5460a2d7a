import type { LedgerRow } from "../../modules/first-data/reports/ledger-extract"
import { cents, money, sumCents, type Cents } from "../../money"
import { mayBeCopies } from "../file/copies"
import { timeOf, TRANSACTION_KINDS } from "../ledger"
import { TOLERANCE_MS } from "../spelling/clock"
import type { ReportEntry } from "../spelling/reading"
import { isPartial, isSecondOf } from "./answers"
import { inFile, named, type Findings, type MatchContext, type ProblemKind } from "./findings"
import { approvalInFile, targetsOf, type Approval } from "./voids"

const OPERATION_BY_KIND = { charge: "postauth", return: "credit", void: "void" } as const
const TERMINAL_WORDS = { charge: "capture", return: "Return", void: "Void" }

/** The rows of one charge that no call explains: what was done in the Virtual Terminal. */
export class TerminalWork {
  constructor(
    private readonly found: Findings,
    private readonly context: MatchContext,
    private readonly initial: LedgerRow,
    /** What the ledger has, and will have once the changes so far are made. */
    private readonly approved: Approval[],
    /** It was voided, or its check came back. */
    private isOver: boolean,
  ) {}

  enter(entries: readonly ReportEntry[]): void {
    const rank = ({ kind }: ReportEntry): number =>
      TRANSACTION_KINDS.findIndex((each) => each === kind)
    const sorted = entries.toSorted((a, b) => rank(a) - rank(b) || a.from - b.from)
    const fresh = sorted.filter(({ kind }) => kind !== "void").map(approvalInFile)
    const voids = sorted
      .filter(({ kind }) => kind === "void")
      .flatMap((each) => this.#findTarget(each, fresh))

    for (const each of fresh) if (each.entry) this.#enterOne(each, each.entry)
    for (const [entry, target] of voids) this.#enterVoid(entry, target)
  }

  /** Finds what a Void undid. What was made and undone without the ledger leaves `fresh` here. */
  #findTarget(entry: ReportEntry, fresh: Approval[]): [ReportEntry, Approval][] {
    const all = [...this.approved, ...fresh]
    const targets = targetsOf(entry, all)
    const [target] = targets
    const drop = (each: Approval): void => {
      if (fresh.includes(each)) fresh.splice(fresh.indexOf(each), 1)
    }
    const isCapturedAgain = all.filter(({ kind }) => kind === "charge").length > 1

    if (targets.length > 1) {
      targets.filter(({ kind }) => kind === "return").forEach(drop)
      const message = "This Void fits both the charge and a Return of the same amount."
      this.#list("ambiguous", entry, message)
    } else if (!target) {
      if (!this.isOver)
        this.#list("unexpected", entry, "This Void fits no transaction of its order.")
    } else if (!target.call && (target.kind === "return" || isCapturedAgain)) {
      drop(target)
    } else if (target.kind === "return") {
      this.found.countAlone(entry, target.cents)
      const message = `The ${named("refund", target.cents)} was voided, so the customer has not had it. Medusa still shows it.`
      this.#list("unexpected", entry, message)
    } else if (!this.isOver) return [[entry, target]]
    return []
  }

  #enterOne(transaction: Approval, entry: ReportEntry): void {
    const { kind } = transaction
    const twin = this.approved.find(
      (each) => each.kind === kind && each.entry && mayBeCopies(each.entry.row, entry.row),
    )?.entry
    // The gateway authorizes and captures an order once, so only a Return can be there twice.
    if (twin && kind !== "return") return
    this.found.countAlone(entry)
    const what = named(kind, transaction.cents)
    if (isPartial(entry)) {
      const message = `Only ${money(entry.row.approvedCents)} of this ${what} was approved.`
      return this.#list("partial_approval", entry, message)
    }
    const obstacle = this.#obstacleTo(transaction)
    if (obstacle) {
      const message = `The report shows an approved ${what}, but ${obstacle}`
      return this.#list("unexpected", entry, message)
    }
    if (twin && !isSecondOf(this.found, this.context, this.initial, [twin, entry])) return
    this.approved.push(transaction)
    this.#record(entry, kind === "charge" ? "charge" : "return", transaction.cents)
  }

  #obstacleTo({ kind, cents: amount, to }: Approval): string | undefined {
    const [authorized, captured] = [this.#total("hold"), this.#total("charge")]
    if (this.isOver) return "the ledger has this payment as voided or returned."
    if (kind === "hold" || (kind === "charge" && captured > 0)) return "the ledger has one already."
    if (amount === 0) return "it has no amount."
    if (to + TOLERANCE_MS < timeOf(this.initial).from)
      return "it is dated before its order's payment."
    if (kind === "charge")
      return amount > authorized ? `only ${money(authorized)} was authorized.` : undefined
    if (captured === 0) return "the ledger has no capture. Import the day of the capture first."
    const left = cents(captured - this.#total("return"))
    return amount > left ? `only ${money(left)} was left to refund.` : undefined
  }

  #enterVoid(entry: ReportEntry, target: Approval): void {
    // A mark and a row may tell of the same Void.
    if (this.isOver) return
    this.found.countAlone(entry, target.kind === "charge" ? -target.cents : 0)
    if (!this.approved.includes(target) || this.#total("return") > 0) {
      const message = "This Void undoes a charge that has refunds, or that the ledger cannot take."
      return this.#list("unexpected", entry, message)
    }
    this.isOver = true
    this.#record(entry, "void", target.cents)
  }

  #record(entry: ReportEntry, kind: keyof typeof OPERATION_BY_KIND, amount: Cents): void {
    const message = `A ${TERMINAL_WORDS[kind]} of ${money(amount)} was made in the Virtual Terminal.`
    this.found.change(this.initial, inFile(entry, amount), message, {
      kind: "entry",
      operation: OPERATION_BY_KIND[kind],
      time: this.context.reading.clock.likelyTimeOf(entry.row),
      reported_time: entry.date,
    })
  }

  #total(kind: Approval["kind"]): Cents {
    return sumCents(this.approved.filter((each) => each.kind === kind).map((each) => each.cents))
  }

  #list(kind: ProblemKind, entry: ReportEntry, message: string): void {
    this.found.problem(kind, this.initial, inFile(entry), message)
  }
}
