import type { Knex } from "@medusajs/framework/mikro-orm/knex"
import { generateEntityId } from "@medusajs/framework/utils"
import type { Cents } from "../../money"
import { LEDGER_TABLE } from "./ledger"
import type { AttentionEntry } from "./models/attention"
import { pageOf, type Page, type Paging } from "./page"

const TABLE = "first_data_attention"
const SETTINGS_TABLE = "first_data_settings"
/** Tells of what happened once, so no later sync finds it again or closes it. */
const LISTED_ONCE = { kind: "tax_differs" } as const
/** The most that the amount's column holds. */
const MAX_CENTS = 2 ** 31 - 1

/** Something that a person should look at. */
export type Finding = Pick<
  AttentionEntry,
  "kind" | "about_id" | "message" | "amount_cents" | "transaction_id" | "order_id" | "cart_id"
> & { group_key?: string | null }

/** The open entries that have one group key. */
export interface EntryGroup {
  oldest: AttentionEntry
  count: number
  amount_cents: Cents
}

/** The other entries of this kind are about an order as it was placed. */
export function isAboutNewAddress({ kind, about_id, order_id }: Finding): boolean {
  return kind === "tax_differs" && about_id !== order_id
}

export interface AttentionFilter extends Paging {
  status: AttentionEntry["status"][]
  order_id?: string
  /** The entries of this group, in place of the one that stands for them. */
  group?: string
}

export interface Closing {
  closed_by: string | null
  note: string | null
}

/** The needs-attention list. Entries follow from findings, so they close when their cause goes. */
export class AttentionList {
  readonly #db: Knex

  constructor(db: Knex) {
    this.#db = db
  }

  /**
   * Makes a subject's open entries match its findings, and returns those that are new. What a
   * person dismissed stays dismissed.
   */
  async sync(subject: string, findings: Finding[]): Promise<AttentionEntry[]> {
    const listed = await this.#table()
      .where({ subject })
      .whereNot(LISTED_ONCE)
      .whereRaw("status <> 'settled'")
    const same = (a: Finding, b: Finding): boolean => a.kind === b.kind && a.about_id === b.about_id

    for (const entry of listed.filter(({ status }) => status === "open")) {
      const finding = findings.find((candidate) => same(candidate, entry))
      const seen = { ...finding, updated_at: new Date() }
      if (finding) await this.#table().where({ id: entry.id }).update(seen)
      else await this.close(entry.id, "settled", { closed_by: null, note: null })
    }
    const fresh = findings.filter((finding) => !listed.some((entry) => same(finding, entry)))
    return this.open(subject, fresh)
  }

  /** Adds those findings that are neither open nor dismissed, and returns their entries. */
  async open(subject: string, findings: Finding[]): Promise<AttentionEntry[]> {
    if (!findings.length) return []
    const rows = findings.map((finding) => ({
      ...finding,
      id: generateEntityId(undefined, "fdatt"),
      subject,
      status: "open" as const,
      created_at: new Date(),
    }))
    return this.#table().insert(rows).onConflict().ignore().returning("*")
  }

  async close(id: string, status: "settled" | "dismissed", closing: Closing): Promise<void> {
    const now = new Date()
    await this.#table()
      .where({ id, status: "open" })
      .update({ ...closing, status, closed_at: now, updated_at: now })
  }

  /** Names the person whose action settled an entry, which the sync after it has closed. */
  async sign(id: string, closing: Closing): Promise<void> {
    await this.#table().where({ id, status: "settled", closed_by: null }).update(closing)
  }

  find(id: string): Promise<AttentionEntry | undefined> {
    return this.#table().where({ id }).first()
  }

  list(filter: AttentionFilter): Promise<Page<AttentionEntry>> {
    const { order_id, group } = filter
    const matching = this.#table().whereIn("status", filter.status)
    if (order_id || group) matching.whereRaw("group_key is distinct from subject")
    else matching.whereRaw("(group_key is null or group_key = subject)")
    if (group) matching.where({ group_key: group })
    if (order_id) {
      // An attempt that failed at checkout gets its order only when a later one succeeds.
      const rows = this.#db(LEDGER_TABLE).where({ order_id }).select("id")
      matching.where((either) => either.where({ order_id }).orWhereIn("transaction_id", rows))
    }
    // Ids made in one millisecond are in random order, so those entries follow their ledger rows.
    return pageOf(matching.orderByRaw("created_at desc, transaction_id desc, id desc"), filter)
  }

  /** By key, each group that has open entries, and the open entries that stand for groups. */
  async openGroups(): Promise<{ groups: Map<string, EntryGroup>; standIns: AttentionEntry[] }> {
    const open = this.#table().where({ status: "open" }).whereNotNull("group_key")
    const standIns = await open.clone().whereRaw("group_key = subject")
    const totals = `(count(*) over (partition by group_key))::int as count,
      least(sum(amount_cents) over (partition by group_key), ${MAX_CENTS})::int as total`
    const rows = await open
      .whereRaw("group_key <> subject")
      .distinctOn("group_key")
      .orderBy(["group_key", "id"])
      .select<(AttentionEntry & { count: number; total: Cents })[]>("*", this.#db.raw(totals))
    const groups = new Map<string, EntryGroup>()
    for (const { count, total, ...oldest } of rows)
      groups.set(String(oldest.group_key), { oldest, count, amount_cents: total })
    return { groups, standIns }
  }

  /** Dismisses a group's open entries, with the one that stands for them. */
  async dismissGroup(group_key: string, closing: Closing): Promise<void> {
    const now = new Date()
    await this.#table()
      .where({ group_key, status: "open" })
      .update({ ...closing, status: "dismissed", closed_at: now, updated_at: now })
  }

  /** The subjects of the open entries that were synced longest ago. A group's are too many. */
  openSubjects(limit: number): Promise<string[]> {
    return this.#table()
      .where({ status: "open", group_key: null })
      .whereNot(LISTED_ONCE)
      .orderBy("updated_at")
      .limit(limit)
      .pluck("subject")
  }

  /** Those of these subjects in which a person has taken one of these matters into their own hands. */
  dismissedAmong(subjects: string[], kinds: AttentionEntry["kind"][]): Promise<string[]> {
    const dismissed = this.#table().where({ status: "dismissed" }).whereIn("kind", kinds)
    return dismissed.whereIn("subject", subjects).pluck("subject")
  }

  openOf(subject: string): Promise<AttentionEntry[]> {
    return this.#table().where({ subject, status: "open" })
  }

  dismissedOf(subject: string): Promise<AttentionEntry[]> {
    return this.#table().where({ subject, status: "dismissed" })
  }

  async checkedUntil(): Promise<Date> {
    const row = await this.#db(SETTINGS_TABLE).first<{ checked_until: Date }>("checked_until")
    return row.checked_until
  }

  async setCheckedUntil(time: Date): Promise<void> {
    await this.#db(SETTINGS_TABLE).update({ checked_until: time })
  }

  #table(): Knex.QueryBuilder<AttentionEntry, AttentionEntry[]> {
    return this.#db<AttentionEntry, AttentionEntry[]>(TABLE)
  }
}
