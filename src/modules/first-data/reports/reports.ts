import type { Knex } from "@medusajs/framework/mikro-orm/knex"
import { generateEntityId } from "@medusajs/framework/utils"
import type {
  AppliedReport,
  Coverage,
  PaymentNumber,
  ReportAccount,
  Spelling,
  SpellingMemory,
} from "../models/report"
import { pageOf, type Page, type Paging } from "../page"

const SPELLINGS_TABLE = "first_data_report_spelling"
const NUMBERS_TABLE = "first_data_payment_number"

type StartedReport = ReportAccount &
  Pick<AppliedReport, "name" | "created_by" | "rows" | "from_day" | "to_day">
type FinishedReport = Coverage & Pick<AppliedReport, "matched" | "changes" | "problems">

/** The reports that were applied, and what is remembered from one to the next. */
export class Reports {
  readonly #db: Knex

  constructor(db: Knex) {
    this.#db = db
  }

  async start(values: StartedReport): Promise<string> {
    const id = generateEntityId(undefined, "fdrep")
    await this.#table().insert({ ...values, id, created_at: new Date() })
    return id
  }

  async finish(id: string, values: FinishedReport): Promise<void> {
    await this.#table()
      .where({ id })
      .update({ ...values, finished_at: new Date() })
  }

  /** Latest first. */
  list(paging: Paging): Promise<Page<AppliedReport>> {
    return pageOf(this.#table().orderByRaw("created_at desc, id desc"), paging)
  }

  /** Latest first. */
  coverage(account: ReportAccount): Promise<Coverage[]> {
    return this.#table()
      .where(account)
      .orderBy("created_at", "desc")
      .select("first_day", "last_day", "open_days")
  }

  /** A day has a problem again, until another report that stands for it is applied. */
  async reopenDay({ environment, store_number }: ReportAccount, day: string): Promise<void> {
    await this.#table()
      .where({ environment, store_number })
      .whereRaw("? between first_day and last_day", [day])
      .update({ open_days: this.#db.raw("array_append(open_days, ?)", [day]) })
  }

  /** When the first report began that was cut off and has had no whole one after it. */
  async cutOffSince(): Promise<Date | undefined> {
    const last = await this.#table()
      .whereNotNull("finished_at")
      .orderBy("created_at", "desc")
      .first()
    const unfinished = this.#table().whereNull("finished_at").orderBy("created_at")
    if (last) unfinished.where("created_at", ">", last.created_at)
    return (await unfinished.first())?.created_at
  }

  async memory(account: ReportAccount): Promise<SpellingMemory> {
    const memory: SpellingMemory = { learned: {}, answers: {} }
    for (const { is_answer, key, value } of await this.#db(SPELLINGS_TABLE).where(account)) {
      memory[is_answer ? "answers" : "learned"][key] = value
    }
    return memory
  }

  async remember(account: ReportAccount, { learned, answers }: SpellingMemory): Promise<void> {
    const rowsOf = (spelling: Spelling, is_answer: boolean): object[] =>
      Object.entries(spelling).map(([key, value]) => ({ ...account, is_answer, key, value }))
    const rows = [...rowsOf(learned, false), ...rowsOf(answers, true)]
    if (!rows.length) return
    const key = ["environment", "store_number", "is_answer", "key"]
    await this.#db(SPELLINGS_TABLE).insert(rows).onConflict(key).merge()
  }

  numbersOf(subscriptionIds: string[]): Promise<PaymentNumber[]> {
    return this.#db(NUMBERS_TABLE).whereRaw("schedule_id = any(?)", [subscriptionIds])
  }

  async addNumbers(numbers: PaymentNumber[]): Promise<void> {
    if (numbers.length) await this.#db(NUMBERS_TABLE).insert(numbers).onConflict().ignore()
  }

  async forgetNumbers(schedule_id: string, due_date: string): Promise<void> {
    await this.#db(NUMBERS_TABLE).where({ schedule_id, due_date }).delete()
  }

  #table(): Knex.QueryBuilder<AppliedReport, AppliedReport[]> {
    return this.#db<AppliedReport, AppliedReport[]>("first_data_report")
  }
}
