import type { LedgerRow } from "../../modules/first-data/reports/ledger-extract"
import { money, sumCents } from "../../money"
import { haveSameCode, mayBeCopies } from "../file/copies"
import { isSafeToKeep } from "../file/row"
import { addTo, lowest } from "../groups"
import { isApproved, isFirstHand, kindOf, mayHaveHappened, REPORT_NOTE } from "../ledger"
import type { DueInstallment, LedgerSubscription } from "../ledger"
import { isNear } from "../spelling/clock"
import type { ReportEntry } from "../spelling/reading"
import { compareCall, isSecondOf, resolveByRow } from "./answers"
import { matchCharge } from "./charge"
import { attemptsSpan, installmentsAt, mayBePaidUnseen } from "./due-dates"
import { Findings, inFile, named, type MatchContext, type Subject } from "./findings"
import { misfit } from "./pairs"
import { isInBatchOf } from "./voids"

const STATE_AFTER = { made: "paid", voided: "failed", declined: "failed" } as const

/** Picks the one payment that a row fits, or that the merchant chose. Otherwise it lists the row. */
export function pickInstallment<Each extends DueInstallment>(
  found: Findings,
  context: MatchContext,
  subject: Subject,
  entry: ReportEntry,
  fitting: readonly Each[],
): Each | undefined {
  const idOf = (each: Each): string => `${entry.row.line}:${each.gateway_order_id}`
  const [picked, other] =
    fitting.length > 1 ? fitting.filter((each) => context.confirmed.has(idOf(each))) : fitting
  if (picked && !other) return picked
  const what = `This ${named(entry.kind, entry.row.cents)}`
  if (!fitting.length) {
    const message = `${what} fits no payment of its subscription.`
    found.problem("unexpected", subject, inFile(entry), message)
    return undefined
  }
  const choices = fitting.map((each) => ({
    id: idOf(each),
    label: `Due on ${each.due_date}, subscription ${each.schedule_id}`,
  }))
  const message = `${what} fits ${fitting.length} subscription payments.`
  found.problem("ambiguous", subject, inFile(entry), message, choices)
  return undefined
}

/** Compares a subscription's payments with its rows in the file. */
export function matchSubscription(
  subscription: LedgerSubscription,
  entries: readonly ReportEntry[],
  context: MatchContext,
): Findings {
  return new SubscriptionMatch(subscription, context).run(entries)
}

/** Lists a Return or Void of a payment whose approval is in a report that has not been applied. */
export function listAsEarly(
  found: Findings,
  entry: ReportEntry,
  installment: DueInstallment,
): void {
  const message = `This ${named(entry.kind, entry.row.cents)} may be for the payment due on ${installment.due_date}, which is not known to be paid. Import that day first, and then this report again.`
  found.problem("waiting", installment, inFile(entry), message)
}

function described({ amount_cents, due_date }: DueInstallment): string {
  return `The payment of ${money(amount_cents)} due on ${due_date}`
}

class SubscriptionMatch {
  readonly #found = new Findings()
  readonly #entries = new Map<DueInstallment, ReportEntry[]>()
  readonly #subject: Subject
  readonly #installments: DueInstallment[]
  readonly #claimed = new Set<LedgerRow>()

  constructor(
    private readonly subscription: LedgerSubscription,
    private readonly context: MatchContext,
  ) {
    this.#installments = subscription.installments
    this.#subject = { gateway_order_id: subscription.id, order_id: subscription.submit.order_id }
  }

  run(all: readonly ReportEntry[]): Findings {
    const entries = all
      .filter((entry) => !this.#isSubscriptionCall(entry))
      .sort((a, b) => a.from - b.from)
    this.#found.matched = all.length - entries.length

    const { submit } = this.subscription
    const proof = entries.find(({ isApproved }) => isApproved)
    if (submit.outcome === "unknown" && proof && !this.#claimed.has(submit))
      resolveByRow(this.#found, submit, proof)

    for (const entry of entries.filter(({ kind }) => kind === "charge")) this.#placeCharge(entry)
    for (const entry of entries.filter(({ kind }) => kind !== "charge"))
      this.#place(entry, this.#undoneBy(entry))
    for (const installment of this.#installments) this.#compare(installment)
    return this.#found
  }

  /** A Submit, change or Cancel is sent as a Sale, and the report may list it as one. */
  #isSubscriptionCall(entry: ReportEntry): boolean {
    if (entry.kind === "other" || (!entry.isApproved && entry.kind !== "charge")) return true
    const { calls } = this.subscription
    const call = calls.find((each) => !this.#claimed.has(each) && isNear(entry, each))
    const mayBeInstallment = this.#installments.some((each) => this.#isInAttempts(entry, each))
    if (!call || entry.kind !== "charge" || mayBeInstallment) return false
    this.#claimed.add(call)
    if (call.outcome === "unknown") resolveByRow(this.#found, call, entry)
    else if (!isFirstHand(call) && !entry.isApproved) compareCall(this.#found, call, entry, true)
    return true
  }

  /** The copy of a payment's row must not pass for the retry of another payment. */
  #placeCharge(entry: ReportEntry): void {
    const fitting = this.#dueFor(entry)
    const twin = this.#installments
      .map((each) => this.#approvalOf(each))
      .find((each) => each && mayBeCopies(each.row, entry.row))
    if (!twin) return this.#place(entry, fitting)
    if (haveSameCode(twin.row, entry.row)) {
      this.#found.matched++
      return
    }
    const wouldPay = fitting.some(({ state }) => state !== "paid")
    if (!wouldPay || isSecondOf(this.#found, this.context, this.#subject, [twin, entry])) {
      this.#place(entry, fitting)
    }
  }

  #place(entry: ReportEntry, fitting: DueInstallment[]): void {
    if (!fitting.length && !entry.isApproved) {
      this.#found.matched++
      return
    }
    const installment = pickInstallment(this.#found, this.context, this.#subject, entry, fitting)
    if (installment) {
      const isPaid = installment.state === "paid" || this.#approvalOf(installment)
      if (isPaid || entry.kind === "charge") return addTo(this.#entries, installment, entry)
      listAsEarly(this.#found, entry, installment)
    }
    this.#found.countAlone(entry)
  }

  /** A day's first approval is for that day's payment, and a second is the retry of an earlier one. */
  #dueFor(entry: ReportEntry): DueInstallment[] {
    const numbered = this.#numbered(entry)
    const due = numbered.length ? numbered : installmentsAt(this.#installments, entry)
    const open = due.filter((each) => !entry.isApproved || !this.#approvalOf(each))
    if (open.length) return open
    const retried = this.#installments.filter(
      (each) => !this.#approvalOf(each) && this.#isInAttempts(entry, each),
    )
    return retried.slice(-1)
  }

  /** The payments that a Return or Void may be about. */
  #undoneBy(entry: ReportEntry): DueInstallment[] {
    const numbered = this.#numbered(entry)
    if (numbered.length) return numbered
    const { cents } = entry.row
    const calls = this.#installments
      .flatMap((installment) => installment.calls.map((call) => ({ installment, call })))
      .filter(({ call }) => kindOf(call) === entry.kind && call.amount_cents === cents)
      .filter(({ call }) => mayHaveHappened(call) && !this.#claimed.has(call))
    const [ours] = lowest(calls, ({ call }) => misfit(entry, call))
    if (ours) {
      this.#claimed.add(ours.call)
      return [ours.installment]
    }

    return this.#installments.filter((installment) => {
      const mayBePaid = installment.state === "paid" || mayBePaidUnseen(installment, this.context)
      const span = this.#approvalOf(installment) ?? (mayBePaid && attemptsSpan(installment))
      if (!span || span.from > entry.to) return false
      if (entry.kind === "return") return cents <= this.#leftOf(installment)
      const rows = this.#rowsOf(installment)
      const hasReturn = rows.some((each) => each.kind === "return" && each.row.cents === cents)
      const isWhole = cents === 0 || cents === installment.amount_cents
      return hasReturn || (isWhole && isInBatchOf(entry, span))
    })
  }

  #compare(installment: DueInstallment): void {
    this.#learnNumbers(installment)
    const approval = this.#approvalOf(installment)
    const approved = this.#rowsOf(installment).filter(({ isApproved }) => isApproved)
    const isUndone = approval?.isVoided || (approved.length === 2 && approved[1]?.kind === "void")
    if (installment.state !== "paid" && (!approval || isUndone)) this.#compareUnpaid(installment)
    else this.#comparePaid(installment, approved)
  }

  /** The gateway may give a payment an order number of its own, which later reports repeat. */
  #learnNumbers(installment: DueInstallment): void {
    const { schedule_id, due_date } = installment
    const known = [schedule_id.toLowerCase(), ...installment.numbers]
    for (const order_number of new Set(this.#rowsOf(installment).map(({ row }) => row.order))) {
      if (!known.includes(order_number) && isSafeToKeep(order_number))
        this.#found.numbers.push({ order_number, schedule_id, due_date })
    }
  }

  /** Neither the ledger nor the file has money for this payment. */
  #compareUnpaid(installment: DueInstallment): void {
    const rows = this.#rowsOf(installment)
    this.#found.matched += rows.length
    if (installment.state !== "expected") return

    const approval = this.#approvalOf(installment)
    if (approval) return this.#mark(installment, approval, "voided")
    const decline = rows.findLast(({ isApproved }) => !isApproved)
    if (decline) return this.#mark(installment, decline, "declined")

    if (!this.context.covers(attemptsSpan(installment))) return
    const source = { line: null, day: installment.due_date, amount_cents: installment.amount_cents }
    const message = `${described(installment)} is not in the report, as paid or as declined.`
    this.#found.problem("missing", this.#subjectOf(installment), source, message)
  }

  /** One of the two has, so its approved rows are compared like those of any other charge. */
  #comparePaid(installment: DueInstallment, approved: ReportEntry[]): void {
    const approval = this.#approvalOf(installment)
    const declines = this.#rowsOf(installment).filter(({ isApproved }) => !isApproved)
    const decline = declines.at(-1)
    // A report may have shown a later retry. A merchant's word has nothing to show for it.
    const isDoubted =
      installment.note !== REPORT_NOTE || this.context.covers(attemptsSpan(installment))
    if (decline && !approved.length && isDoubted) return this.#listAsDeclined(installment, decline)

    this.#found.matched += declines.length
    const charge = matchCharge(this.#callsOf(installment), approved, this.context)
    if (installment.state !== "paid" && approval) {
      const isAgreed = !charge.problems.some(({ line }) => line === approval.row.line)
      if (isAgreed) this.#mark(installment, approval, "made")
      const ledger = -installment.amount_cents
      charge.movements.push({ day: inFile(approval).day, file: 0, ledger })
    }
    this.#found.include(charge)
  }

  #listAsDeclined(installment: DueInstallment, decline: ReportEntry): void {
    const source = inFile(decline, installment.amount_cents)
    const hint = this.context.covers(attemptsSpan(installment))
      ? ""
      : " A retry on a day outside this report may have gone through."
    const message = `${described(installment)} is marked as paid, and the report shows it only as declined.${hint}`
    this.#found.problem("other_outcome", this.#subjectOf(installment), source, message)
    this.#found.movements.push({ day: source.day, file: 0, ledger: installment.amount_cents })
  }

  #mark(installment: DueInstallment, entry: ReportEntry, verdict: keyof typeof STATE_AFTER): void {
    const { schedule_id, due_date, amount_cents } = installment
    const message = `${described(installment)} was ${verdict}.`
    const action = {
      kind: "installment",
      state: STATE_AFTER[verdict],
      schedule_id,
      due_date,
      ...(verdict === "voided" && { excused: true }),
    } as const
    this.#found.change(this.#subjectOf(installment), inFile(entry, amount_cents), message, action)
  }

  /** The ledger has a payment from when it was marked, or not yet. Its charge starts when it was due. */
  #callsOf(installment: DueInstallment): LedgerRow[] {
    const { from, to } = attemptsSpan(installment)
    const initial: LedgerRow = {
      ...this.subscription.submit,
      ...this.#subjectOf(installment),
      operation: "installment",
      outcome: "approved",
      amount_cents: installment.amount_cents,
      reference: null,
      tdate: null,
      created_at: new Date(from),
      deadline: new Date(to),
    }
    return [initial, ...installment.calls.filter(({ operation }) => operation !== "installment")]
  }

  /** The payment that has this row's order number for its own. */
  #numbered({ row: { order } }: ReportEntry): DueInstallment[] {
    if (order === this.subscription.id.toLowerCase()) return []
    return this.#installments.filter(
      (each) =>
        each.numbers.includes(order) || this.#rowsOf(each).some(({ row }) => row.order === order),
    )
  }

  #subjectOf({ gateway_order_id, order_id }: DueInstallment): Subject {
    return { gateway_order_id, order_id: order_id ?? this.#subject.order_id }
  }

  #rowsOf(installment: DueInstallment): ReportEntry[] {
    return this.#entries.get(installment) ?? []
  }

  #approvalOf(installment: DueInstallment): ReportEntry | undefined {
    return this.#rowsOf(installment).find(({ kind, isApproved }) => kind === "charge" && isApproved)
  }

  #isInAttempts(entry: ReportEntry, installment: DueInstallment): boolean {
    const { from, to } = attemptsSpan(installment)
    return entry.to >= from && entry.from < to
  }

  #leftOf({ amount_cents, calls }: DueInstallment): number {
    const refunds = calls.filter((call) => isApproved(call) && /credit|void/.test(call.operation))
    return amount_cents - sumCents(refunds.map((call) => call.amount_cents))
  }
}
