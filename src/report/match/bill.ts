import { addTo, lowest } from "../groups"
import { isApproved, kindOf, mayHaveHappened, type Bill, type Call, type Payment } from "../ledger"
import { isNear } from "../spelling/clock"
import type { Entry } from "../spelling/reading"
import { answer } from "./answers"
import { matchCharge } from "./charge"
import { attemptsSpan, paymentsAt } from "./due-dates"
import { Findings, inFile, money, named, type Context, type Subject } from "./findings"
import { isSafeToKeep } from "../file/row"
import { misfit } from "./pairs"
import { isInBatchOf } from "./voids"

/** Picks the one payment that a row fits, or that the merchant chose. Otherwise it lists the row. */
export function pickPayment<Each extends Payment>(
  found: Findings,
  context: Context,
  subject: Subject,
  entry: Entry,
  fitting: readonly Each[],
): Each | undefined {
  const idOf = (payment: Payment): string => `${entry.row.line}:${payment.gateway_order_id}`
  const [picked, other] =
    fitting.length > 1 ? fitting.filter((each) => context.confirmed.has(idOf(each))) : fitting
  if (picked && !other) return picked
  const what = `This ${named(entry.kind, entry.row.cents)}`
  if (!fitting.length) {
    found.problem("unexpected", subject, inFile(entry), `${what} fits no payment of its schedule.`)
    return undefined
  }
  const choices = fitting.map((each) => ({
    id: idOf(each),
    label: `Due on ${each.due_date}, schedule ${each.gateway_order_id.replace(`-${each.due_date}`, "")}`,
  }))
  found.problem(
    "ambiguous",
    subject,
    inFile(entry),
    `${what} fits ${fitting.length} scheduled payments.`,
    choices,
  )
  return undefined
}

/** Compares a periodic bill's payments with its rows in the file. */
export function matchBill(bill: Bill, entries: readonly Entry[], context: Context): Findings {
  return new BillMatch(bill, context).run(entries)
}

function described({ amount_cents, due_date }: Payment): string {
  return `The payment of ${money(amount_cents)} due on ${due_date}`
}

class BillMatch {
  readonly #found = new Findings()
  readonly #entries = new Map<Payment, Entry[]>()
  readonly #subject: Subject
  readonly #claimed = new Set<Call>()

  constructor(
    private readonly bill: Bill,
    private readonly context: Context,
  ) {
    this.#subject = { gateway_order_id: bill.id, order_id: bill.order_id }
  }

  run(all: readonly Entry[]): Findings {
    const entries = all
      .filter((entry) => !this.#isAboutTheBill(entry))
      .sort((a, b) => a.from - b.from)
    this.#found.matched = all.length - entries.length

    const [submit] = this.bill.calls
    const proof = entries.find(({ isApproved }) => isApproved)
    if (submit?.outcome === "unknown" && proof && !this.#claimed.has(submit))
      answer(this.#found, submit, proof)

    for (const entry of entries.filter(({ kind }) => kind === "charge"))
      this.#place(entry, this.#dueFor(entry))
    for (const entry of entries.filter(({ kind }) => kind !== "charge"))
      this.#place(entry, this.#undoneBy(entry))
    for (const payment of this.bill.payments) this.#compare(payment)
    return this.#found
  }

  /** A Submit, change or Cancel is sent as a Sale, and the report may list it as one. */
  #isAboutTheBill(entry: Entry): boolean {
    if (entry.kind === "other" || (!entry.isApproved && entry.kind !== "charge")) return true
    const call = this.bill.calls.find((each) => !this.#claimed.has(each) && isNear(entry, each))
    const mayBePayment = this.bill.payments.some((each) => this.#isInAttempts(entry, each))
    if (!call || entry.kind !== "charge" || mayBePayment) return false
    this.#claimed.add(call)
    if (call.outcome === "unknown") answer(this.#found, call, entry)
    return true
  }

  #place(entry: Entry, fitting: Payment[]): void {
    if (!fitting.length && !entry.isApproved) {
      this.#found.matched++
      return
    }
    const payment = pickPayment(this.#found, this.context, this.#subject, entry, fitting)
    if (payment) return addTo(this.#entries, payment, entry)
    this.#found.countAlone(entry)
  }

  /** A day's first approval is for that day's payment, and a second is the retry of an earlier one. */
  #dueFor(entry: Entry): Payment[] {
    const numbered = this.#numbered(entry)
    const due = numbered.length ? numbered : paymentsAt(this.bill, entry)
    const open = due.filter((each) => !entry.isApproved || !this.#approvalOf(each))
    if (open.length) return open
    const retried = this.bill.payments.filter(
      (each) => !this.#approvalOf(each) && this.#isInAttempts(entry, each),
    )
    return retried.slice(-1)
  }

  /** The payments that a Return or Void may be about. */
  #undoneBy(entry: Entry): Payment[] {
    const numbered = this.#numbered(entry)
    if (numbered.length) return numbered
    const { cents } = entry.row
    const calls = this.bill.payments
      .flatMap((payment) => payment.calls.map((call) => ({ payment, call })))
      .filter(({ call }) => kindOf(call) === entry.kind && call.amount_cents === cents)
      .filter(({ call }) => mayHaveHappened(call) && !this.#claimed.has(call))
    const [ours] = lowest(calls, ({ call }) => misfit(entry, call))
    if (ours) {
      this.#claimed.add(ours.call)
      return [ours.payment]
    }

    return this.bill.payments.filter((payment) => {
      const span =
        this.#approvalOf(payment) ?? (payment.state === "paid" && attemptsSpan(payment, this.bill))
      if (!span || span.from > entry.to) return false
      if (entry.kind === "return") return cents <= this.#leftOf(payment)
      const rows = this.#rowsOf(payment)
      const hasReturn = rows.some((each) => each.kind === "return" && each.row.cents === cents)
      return hasReturn || (isInBatchOf(entry, span) && [0, payment.amount_cents].includes(cents))
    })
  }

  #compare(payment: Payment): void {
    this.#learnNumbers(payment)
    const approval = this.#approvalOf(payment)
    const approved = this.#rowsOf(payment).filter(({ isApproved }) => isApproved)
    const isUndone = approval?.isVoided || (approved.length === 2 && approved[1]?.kind === "void")
    if (payment.state !== "paid" && (!approval || isUndone)) this.#compareUnpaid(payment)
    else this.#comparePaid(payment, approved)
  }

  /** The gateway may give a payment an order number of its own, which later reports repeat. */
  #learnNumbers(payment: Payment): void {
    const { id: schedule_id } = this.bill
    const known = [schedule_id.toLowerCase(), ...payment.numbers]
    for (const order_number of new Set(this.#rowsOf(payment).map(({ row }) => row.order))) {
      if (!known.includes(order_number) && isSafeToKeep(order_number))
        this.#found.numbers.push({ order_number, schedule_id, due_date: payment.due_date })
    }
  }

  /** Neither the ledger nor the file has money for this payment. */
  #compareUnpaid(payment: Payment): void {
    const rows = this.#rowsOf(payment)
    this.#found.matched += rows.length
    if (payment.state !== "expected") return

    const approval = this.#approvalOf(payment)
    if (approval) return this.#mark(payment, approval, "failed", "was voided")
    const decline = rows.findLast(({ isApproved }) => !isApproved)
    if (decline) return this.#mark(payment, decline, "failed", "was declined")

    const { from, to } = attemptsSpan(payment, this.bill)
    if (!this.context.covers({ time: from, until: to })) return
    this.#found.problem(
      "missing",
      this.#subjectOf(payment),
      { line: null, day: payment.due_date, amount_cents: payment.amount_cents },
      `${described(payment)} is not in the report, as paid or as declined.`,
    )
  }

  /** One of the two has, so its approved rows are compared like those of any other charge. */
  #comparePaid(payment: Payment, approved: Entry[]): void {
    const declines = this.#rowsOf(payment).length - approved.length
    this.#found.matched += declines
    const charge = matchCharge(this.#callsOf(payment), approved, this.context)
    const approval = this.#approvalOf(payment)
    if (payment.state !== "paid" && approval) {
      const isAgreed = !charge.problems.some(({ line }) => line === approval.row.line)
      if (isAgreed) this.#mark(payment, approval, "paid", "was made")
      charge.movements.push({ day: inFile(approval).day, file: 0, ledger: -payment.amount_cents })
    }
    this.#found.include(charge)
  }

  #mark(payment: Payment, entry: Entry, state: "paid" | "failed", words: string): void {
    this.#found.change(
      this.#subjectOf(payment),
      inFile(entry, payment.amount_cents),
      `${described(payment)} ${words}.`,
      { kind: "installment", state, schedule_id: this.bill.id, due_date: payment.due_date },
    )
  }

  /** The ledger has a payment from when it was marked, or not yet. Its charge starts when it was due. */
  #callsOf(payment: Payment): Call[] {
    const { gateway_order_id, order_id } = this.#subjectOf(payment)
    const { from: time, to: until } = attemptsSpan(payment, this.bill)
    const opening: Call = {
      ...{ id: gateway_order_id, gateway_order_id, order_id, time, until },
      ...{ operation: "installment", outcome: "approved", method: "card" },
      ...{ amount_cents: payment.amount_cents, is_first_hand: false },
      ...{ reference: null, reported_time: null },
    }
    return [opening, ...payment.calls.filter(({ operation }) => operation !== "installment")]
  }

  /** The payment that has this row's order number for its own. */
  #numbered({ row: { order } }: Entry): Payment[] {
    if (order === this.bill.id.toLowerCase()) return []
    return this.bill.payments.filter(
      (each) =>
        each.numbers.includes(order) || this.#rowsOf(each).some(({ row }) => row.order === order),
    )
  }

  #subjectOf({ gateway_order_id, order_id }: Payment): Subject {
    return { gateway_order_id, order_id: order_id ?? this.bill.order_id }
  }

  #rowsOf(payment: Payment): Entry[] {
    return this.#entries.get(payment) ?? []
  }

  #approvalOf(payment: Payment): Entry | undefined {
    return this.#rowsOf(payment).find(({ kind, isApproved }) => kind === "charge" && isApproved)
  }

  #isInAttempts(entry: Entry, payment: Payment): boolean {
    const { from, to } = attemptsSpan(payment, this.bill)
    return entry.to >= from && entry.from < to
  }

  #leftOf({ amount_cents, calls }: Payment): number {
    const paidBack = calls.filter((call) => isApproved(call) && /credit|void/.test(call.operation))
    return paidBack.reduce((left, call) => left - call.amount_cents, amount_cents)
  }
}
