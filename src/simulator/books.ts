import { createHmac, randomBytes } from "node:crypto"
import path from "node:path"
import type { Charge, Token } from "./clover/charge"
import type { Reply } from "./clover/refusal"
import { Journal } from "./journal"
import { nextTdate, type Entry, type Order } from "./order"
import type { Line } from "./report/line"
import type { Schedule } from "./schedule"

/** A request as the control port lists it. */
export type Received = {
  gateway?: "clover"
  ordertype: string
  oid: string | null
  chargetotal: string | null
  approved: boolean
}

/** Clover's reply to a request, kept under its idempotency key. */
type Replay = { key: string; at: number; reply: Reply }

type Counters = { batch: number; reference: number; clockOffsetMs: number }

type Change =
  | { order: Order }
  | { schedule: Schedule }
  | { line: Line }
  | { charge: Charge }
  | { token: Token }
  | { replay: Replay }
  | { received: Received; index: number }
  | { fingerprint: string; at: number }
  | { counters: Partial<Counters> }
  | { hashKey: string }

const START: Counters = { batch: 1, reference: 1_000_000, clockOffsetMs: 0 }

/** All that outlives a restart. It is read from memory; `commit` appends what changed to disk. */
export class Books {
  readonly orders = new Map<string, Order>()
  readonly schedules = new Map<string, Schedule>()
  readonly received: Received[] = []
  readonly lines: Line[] = []
  readonly charges = new Map<string, Charge>()
  readonly tokens = new Map<string, Token>()
  readonly replays = new Map<string, Replay>()
  private readonly lastCharged = new Map<string, number>()
  private counters = START
  private hashKey = ""
  private uncommitted: Change[] = []
  private readonly journal: Journal<Change[]>

  constructor(dir: string) {
    this.journal = new Journal(path.join(dir, "journal.jsonl"), (changes) =>
      changes.forEach((change) => this.apply(change)),
    )
    if (!this.hashKey) this.reset()
  }

  get openBatch(): number {
    return this.counters.batch
  }

  now(): number {
    return Date.now() + this.counters.clockOffsetMs
  }

  setClock(now: number): void {
    this.save({ counters: { clockOffsetMs: now - Date.now() } })
  }

  settle(): void {
    this.save({ counters: { batch: this.openBatch + 1 } })
  }

  nextReference(): string {
    this.save({ counters: { reference: this.counters.reference + 1 } })
    return String(this.counters.reference).padStart(10, "0")
  }

  /** Adds an approved transaction to an order, and gives its tdate. */
  enter(order: Order, type: Entry["type"], cents: number, at = this.now()): number {
    const tdate = nextTdate(order, at)
    order.entries.push({ type, cents, tdate, batch: this.openBatch, voided: false })
    this.save({ order })
    return tdate
  }

  /** Starts the lockout for this number and amount, unless one is running: then gives false. */
  claimCharge(number: string, cents: number, lockoutMinutes: number): boolean {
    if (lockoutMinutes === 0 || cents === 0) return true
    const fingerprint = createHmac("sha256", this.hashKey)
      .update(`${number} ${cents}`)
      .digest("base64url")
    const at = this.now()
    const age = at - (this.lastCharged.get(fingerprint) ?? -Infinity)
    if (Math.abs(age) < lockoutMinutes * 60_000) return false
    this.save({ fingerprint, at })
    return true
  }

  save(change: Change): void {
    this.apply(change)
    this.uncommitted.push(change)
  }

  /** Writes one line, so that a request's changes survive a kill together or not at all. */
  commit(): void {
    // An order that changed many times is written once, as it now stands.
    const latest = new Map(
      this.uncommitted.map((each) => ["order" in each ? each.order : each, each]),
    )
    this.uncommitted = []
    if (latest.size > 0) this.journal.append([...latest.values()])
  }

  reset(): void {
    this.journal.clear()
    this.orders.clear()
    this.schedules.clear()
    this.charges.clear()
    this.tokens.clear()
    this.replays.clear()
    this.lastCharged.clear()
    this.received.length = 0
    this.lines.length = 0
    this.counters = START
    this.save({ hashKey: randomBytes(32).toString("hex") })
    this.commit()
  }

  close(): void {
    this.journal.close()
  }

  private apply(change: Change): void {
    if ("order" in change) this.orders.set(change.order.oid, change.order)
    else if ("schedule" in change) this.schedules.set(change.schedule.oid, change.schedule)
    else if ("line" in change) this.lines.push(change.line)
    else if ("charge" in change) this.charges.set(change.charge.id, change.charge)
    else if ("token" in change) this.tokens.set(change.token.id, change.token)
    else if ("replay" in change) this.replays.set(change.replay.key, change.replay)
    else if ("received" in change) this.received[change.index] = change.received
    else if ("fingerprint" in change) this.lastCharged.set(change.fingerprint, change.at)
    else if ("counters" in change) this.counters = { ...this.counters, ...change.counters }
    else this.hashKey = change.hashKey
  }
}
