import fs from "node:fs"
import os from "node:os"
import path from "node:path"
import { compare, readReport, REPORT_NOTE } from "../../src/report"
import { Books } from "../../src/simulator/books"
import { moveClock } from "../../src/simulator/clock"
import { DEFAULT_BEHAVIOUR } from "../../src/simulator/options"
import { daysAfter, addMonths, pacificDayOf } from "../../src/simulator/pacific-time"
import { processRequest } from "../../src/simulator/process-request"
import { exportReport } from "../../src/simulator/report/export"
import { keepLine } from "../../src/simulator/report/lines"
import { useTerminal } from "../../src/simulator/report/terminal"

export const STORE = "1234567890"
export const [GOOD, DECLINED, FAILS_LATER] = [
  "4111111111111111",
  "4000000000000002",
  "4000000000000341",
]
const TYPES = {
  preauth: "PREAUTH",
  sale: "SALE",
  postauth: "POSTAUTH",
  credit: "CREDIT",
  void: "VOID",
}

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "first-data-report-"))
const books = new Books(folder)
afterAll(() => {
  books.close()
  fs.rmSync(folder, { recursive: true })
})

export const oid = (name) => `00000000-0000-4000-8000-${name}`
const creditcard = (cardnumber) => ({ cardnumber, cardexpmonth: "03", cardexpyear: "99" })

/** The simulator's books with no sockets, beside a ledger that hears of what goes through `send`. */
export class World {
  charges = new Map()
  subscriptions = []
  memory = { learned: {}, answers: {} }
  made = 0
  time = 0

  constructor(switches = {}, start = "2030-01-14T18:00:00Z") {
    books.reset()
    books.now = () => this.time
    this.time = Date.parse(start)
    const behaviour = { ...DEFAULT_BEHAVIOUR, duplicateLockoutMinutes: 0, ...switches }
    this.account = { storeNumber: STORE, books, behaviour, rules: {} }
  }

  wait(minutes) {
    const to = this.time + minutes * 60_000
    books.setClock = (now) => (this.time = now)
    moveClock(books, to)
  }

  ask(ordertype, id, cents, more = {}) {
    const request = {
      ordertype,
      items: [],
      isAscii: true,
      merchantinfo: { configfile: STORE },
      transactiondetails: { oid: id },
      payment: { chargetotal: (cents / 100).toFixed(2) },
      ...more,
    }
    const reply = processRequest(request, this.account)
    keepLine(books, request, reply)
    return reply
  }

  call(id, operation, outcome, amount_cents, more = {}) {
    return {
      id: `row_${++this.made}`,
      gateway_order_id: id,
      order_id: null,
      method: "card",
      operation,
      outcome,
      amount_cents,
      created_at: new Date(this.time),
      deadline: new Date(this.time),
      resolved_at: null,
      tdate: null,
      reference: null,
      reported_time: null,
      ...more,
    }
  }

  /** `lost` is "request" or "reply", and leaves the call unknown. */
  send(operation, name, cents, { card = GOOD, lost = "" } = {}) {
    this.wait(5)
    const id = oid(name)
    const reply =
      lost === "request"
        ? {}
        : this.ask(TYPES[operation], id, cents, { creditcard: creditcard(card) })
    const call = lost
      ? this.call(id, operation, "unknown", cents, { deadline: new Date(this.time + 130_000) })
      : this.call(id, operation, reply.error ? "declined" : "approved", cents, {
          reference: reply.ref ?? null,
        })
    this.charges.set(id, [...(this.charges.get(id) ?? []), call])
    return call
  }

  terminal(action, id?, cents?) {
    this.wait(5)
    useTerminal(this.account, { action, oid: id, amount: cents && (cents / 100).toFixed(2) })
  }

  /** One of everything, for the spelling to be learned from. */
  teach() {
    for (const name of ["t1", "t2"]) {
      this.send("preauth", `${name}h`, 9000)
      this.send("postauth", `${name}h`, 9000)
      this.send("credit", `${name}h`, 1000)
      this.send("sale", `${name}s`, 8000)
    }
    this.send("sale", "td", 7000, { card: DECLINED })
    for (const operation of ["preauth", "sale"]) {
      this.send(operation, `tv${operation}`, 6000)
      this.send("void", `tv${operation}`, 6000)
    }
    return this
  }

  subscribe(name, cents, { card = GOOD, every = "m1", count = 3 } = {}) {
    this.wait(5)
    const id = `fdsch_${name.padEnd(26, "X")}`
    const after = (n) => (every === "m1" ? addMonths : daysAfter)(pacificDayOf(this.time), n)
    const periodic = {
      action: "SUBMIT",
      installments: `${count}`,
      periodicity: every,
      startdate: after(1).replaceAll("-", ""),
    }
    expect(
      this.ask("SALE", id, cents, { creditcard: creditcard(card), periodic }).error,
    ).toBeUndefined()
    const submit = this.call(id, "periodic_submit", "approved", cents, { last4: card.slice(-4) })
    const subscription = {
      id,
      submit,
      calls: [submit],
      installments: [],
      planned: Array.from({ length: count }, (_, n) => ({
        gateway_order_id: `${id}-${after(n + 1)}`,
        schedule_id: id,
        retries: 3,
        due_date: after(n + 1),
        next_date: after(n + 2),
        amount_cents: cents,
        state: "expected",
        order_id: null,
        calls: [],
        numbers: [],
      })),
    }
    this.subscriptions.push(subscription)
    return subscription
  }

  /** The bank's verdict on the later payments of a subscription. */
  decline(subscription, declines) {
    books.schedules.get(subscription.id).card.declines = declines
  }

  report(query = "") {
    return exportReport(this.account, new URLSearchParams(query))
  }

  async compare(text = this.report(), confirmed = []) {
    for (const subscription of this.subscriptions)
      subscription.installments = subscription.planned.filter(
        (each) => each.due_date <= pacificDayOf(this.time),
      )
    const file = await readReport(Buffer.from(text))
    const { summary, cases, ...rest } = await compare(file, this, {
      store: STORE,
      memory: this.memory,
      confirmed,
    })
    for (const { found } of cases) summary.add(found)
    const { matched, changes, problems, days } = summary
    const numbers = cases.flatMap(({ found }) => found.numbers)
    const questions = [...rest.reading.questions.keys()]
    return { ...rest, matched, changes, problems, days, numbers, questions }
  }

  /** Writes the changes into this ledger, and gives what they were. */
  async apply(text?, confirmed?) {
    const result = await this.compare(text, confirmed)
    Object.assign(this.memory.learned, result.reading.learned)
    const installments = this.subscriptions.flatMap((subscription) => subscription.planned)
    const paymentOf = (id) => installments.find((each) => each.gateway_order_id === id)
    for (const each of result.numbers)
      paymentOf(`${each.schedule_id}-${each.due_date}`).numbers.push(each.order_number)
    for (const change of result.changes) {
      const { kind, gateway_order_id: id, time, reported_time } = change
      const calls =
        this.charges.get(id) ??
        paymentOf(id)?.calls ??
        this.subscriptions.find((subscription) => subscription.id === id).calls
      if (kind === "installment")
        Object.assign(paymentOf(id), { state: change.state, note: REPORT_NOTE })
      else if (kind === "answer") {
        Object.assign(
          calls.find((call) => call.id === change.transaction_id),
          { outcome: change.outcome, resolved_at: new Date(this.time) },
        )
      } else {
        const more = {
          tdate: `${Math.floor(time / 1000)}`,
          reported_time,
          resolved_at: new Date(this.time),
        }
        calls.push(this.call(id, change.operation, "approved", change.amount_cents, more))
      }
    }
    return result
  }

  /** Cents taken and not reversed, by each side's own books. */
  nets(name) {
    const calls = this.charges.get(oid(name)).filter(({ outcome }) => outcome === "approved")
    const signs = { sale: 1, postauth: 1, credit: -1, SALE: 1, POSTAUTH: 1, CREDIT: -1 }
    const entries = books.orders.get(oid(name))?.entries.filter(({ voided }) => !voided) ?? []
    const isVoided = calls.some(({ operation }) => operation === "void")
    return {
      ledger: isVoided
        ? 0
        : calls.reduce((sum, call) => sum + (signs[call.operation] ?? 0) * call.amount_cents, 0),
      gateway: entries.reduce((sum, entry) => sum + (signs[entry.type] ?? 0) * entry.cents, 0),
    }
  }
}

export const said = (list) => list.map(({ message }) => message).sort()
export const kinds = (list) => list.map(({ kind }) => kind).sort()
