import type { MedusaContainer } from "@medusajs/framework/types"
import { dayOf } from "../../dates"
import { errors, messageOf } from "../../errors"
import { pick } from "../../framework"
import type { NewTransaction } from "../../modules/first-data/ledger"
import type { Installment } from "../../modules/first-data/models/installment"
import type { TakenBack, Transaction } from "../../modules/first-data/models/transaction"
import type { Tables } from "../../modules/first-data/service"
import { money } from "../../money"
import { REPORT_NOTE } from "../../report"
import { followUpRow, retryOnConflict } from "../calls"
import { readOrder, servicesOf, unrecordInMedusa, type Services } from "../medusa"
import { canBeTakenBack, chargesOf, columnsOnceTakenBack, isRefund, nextSequence } from "../rules"
import { OPERATION_NAMES, orConflict, requireNoOpenChange, rowRestingOn } from "../rules"
import { readChargeSnapshot, withOrder } from "../sync"

export interface TakeBack {
  /** Of a ledger row, or of a subscription's payment that is marked as paid or failed. */
  id: string
  reason: string
  actor_id: string
}

type Reversal = Omit<NewTransaction, "deadline"> & { takes_back: TakenBack }

/**
 * Takes back what was recorded on a merchant's word or a report's, and gives the reversal's ledger
 * row. Neither this nor the sync that follows calls the gateway.
 */
export async function takeBack(container: MedusaContainer, given: TakeBack): Promise<Transaction> {
  if (!given.reason?.trim()) throw errors.reasonRequired()
  const services = servicesOf(container)
  const { ledger, installments } = services.first_data
  const row = await ledger.find(given.id)
  const mark = await (row ? markOf(services, row) : installments.find(given.id))
  if (mark) {
    const act = (): Promise<Transaction> =>
      retryOnConflict(() => takeBackMark(services, mark, given))
    return withOrder(container, mark.schedule_id, () =>
      mark.order_id ? withCorrection(container, mark.order_id, act) : act(),
    )
  }
  if (!row) throw errors.notFound("entry")
  return withCorrection(container, row.gateway_order_id, () =>
    retryOnConflict(() => takeBackRow(services, row, given)),
  )
}

async function markOf(
  { first_data }: Services,
  { operation, schedule_id, order_id, taken_back_at }: Transaction,
): Promise<Installment | undefined> {
  if (operation !== "installment" || !schedule_id || taken_back_at) return undefined
  const marks = await first_data.installments.ofSubscription(schedule_id)
  return marks.find((each) => each.order_id === order_id)
}

/** Once the ledger has the reversal, it stands. What Medusa then refuses, a later sync corrects. */
function withCorrection(
  container: MedusaContainer,
  subject: string,
  reverse: () => Promise<Transaction>,
): Promise<Transaction> {
  const services = servicesOf(container)
  return withOrder(container, subject, async () => {
    const reversal = await reverse()
    if (reversal.corrected_at) return reversal
    await readChargeSnapshot(services, reversal.gateway_order_id)
      .then((own) => own && unrecordInMedusa(container, own, reversal))
      .catch((error) =>
        services.logger.error(`First Data could not correct ${subject}: ${messageOf(error)}`),
      )
    return reversal
  })
}

async function takeBackRow(
  services: Services,
  seen: Transaction,
  given: TakeBack,
): Promise<Transaction> {
  const { entry, reversal } = await planReversal(services, seen)
  if (entry.terms) await requireNoLaterMark(services, entry)
  return services.first_data.atomically(async (tables) => {
    orConflict(await tables.ledger.takeBack(entry, columnsOnceTakenBack(entry)))
    const row = await write(tables, reversal, entry.reported_time ?? dayOf(entry.created_at), given)
    if (entry.terms) await reopenSubscription(tables, entry, row)
    return row
  })
}

/** Refuses an entry that cannot be taken back as things stand. */
async function planReversal(
  services: Services,
  seen: Transaction,
): Promise<{ entry: Transaction; reversal: Reversal }> {
  const rows = await services.first_data.ledger.read(seen.scope)
  const entry = rows.find(({ id }) => id === seen.id)
  // An answer that was given since has another number, and is not what the merchant meant.
  if (entry?.sequence !== seen.sequence || entry.taken_back_at) throw errors.alreadyTakenBack()
  if (!canBeTakenBack(entry)) throw errors.notOnAnyonesWord()
  const own = rows.filter((row) => row.gateway_order_id === entry.gateway_order_id)
  if (own.some(({ outcome }) => outcome === "in_flight")) throw errors.inProgress()
  const resting = rowRestingOn(entry, rows)
  if (resting?.outcome === "unknown") throw errors.unresolved()
  if (resting) throw errors.laterEntryRests(nameOf(resting), canBeTakenBack(resting))

  // The attempts of one checkout share a session, whose payment stands for only one of them.
  const hasPayment = chargesOf(rows).some(
    ({ initial, isCurrent }) => isCurrent && own.includes(initial),
  )
  const isInMedusa = entry.outcome === "approved" && hasPayment
  const changesOrder = isInMedusa && (isRefund(entry) || entry.operation === "installment")
  if (changesOrder && entry.order_id) requireNoOpenChange(await readOrder(services, entry.order_id))
  const [initial = entry] = own
  const reversal = {
    ...followUpRow({ initial, next: nextSequence(rows) }, "take_back", entry.amount_cents),
    ...reversalColumns(nameOf(entry), {
      ...pick(entry, ["id", "operation", "outcome"]),
      recorded_by: entry.resolved_by,
      recorded_at: entry.resolved_at?.toISOString() ?? null,
      note: entry.resolution_note,
    }),
    ...(!isInMedusa && withoutCorrection()),
  }
  return { entry, reversal }
}

function nameOf({
  operation,
  amount_cents,
}: Pick<Transaction, "operation" | "amount_cents">): string {
  return `${OPERATION_NAMES[operation]} of ${money(amount_cents)}`
}

function reversalColumns(
  name: string,
  takes_back: TakenBack,
): Pick<Reversal, "takes_back" | "message"> {
  const whose = takes_back.note === REPORT_NOTE ? "a report's" : "a merchant's"
  const said = takes_back.outcome === "approved" ? "went through" : "did not go through"
  return { takes_back, message: `Takes back ${whose} word that the ${name} ${said}.` }
}

/** For an entry that put nothing into Medusa. */
function withoutCorrection(): Partial<Reversal> {
  return { corrected_at: new Date(), review_at: null }
}

/** `time` begins with the entry's day, which no longer counts as reconciled. */
async function write(
  { ledger, reports }: Tables,
  reversal: Reversal,
  time: string,
  { actor_id, reason }: TakeBack,
): Promise<Transaction> {
  const row = orConflict(
    await ledger.record({ ...reversal, created_by: actor_id }, actor_id, reason),
  )
  if (reversal.takes_back.note === REPORT_NOTE) await reports.reopenDay(row, time.slice(0, 10))
  return row
}

/** The payments after a change of a subscription were due by its terms. */
async function requireNoLaterMark({ first_data }: Services, entry: Transaction): Promise<void> {
  const payments = await first_data.installments.ofSubscription(entry.gateway_order_id)
  const marked = payments.findLast(
    ({ state, due_date }) => state !== "expected" && due_date > dayOf(entry.created_at),
  )
  if (marked) throw errors.laterEntryRests(`payment due on ${marked.due_date}`, true)
}

/** A change or a cancellation that was not made after all is asked for again. */
async function reopenSubscription(
  { subscriptions, installments }: Tables,
  { gateway_order_id: id, operation, outcome, amount_cents, terms, created_at }: Transaction,
  reversal: Transaction,
): Promise<void> {
  await installments.unexpectAfter(id, dayOf(created_at))
  const isAsked = Boolean((await subscriptions.find(id))?.request)
  if (isAsked || outcome !== "approved" || operation === "periodic_submit") return
  const request = {
    id: reversal.id,
    requested_by: reversal.created_by,
    requested_at: reversal.created_at.toISOString(),
    ...(operation === "periodic_cancel"
      ? ({ action: "cancel" } as const)
      : ({ action: "modify", amount_cents, every: terms?.every } as const)),
  }
  await subscriptions.update(id, { request })
}

/** The payment is expected again, and can be marked anew. */
async function takeBackMark(
  services: Services,
  seen: Installment,
  given: TakeBack,
): Promise<Transaction> {
  const mark = await services.first_data.installments.find(seen.id)
  const isSame = mark?.marked_at?.getTime() === seen.marked_at?.getTime()
  if (!mark?.marked_at) throw errors.notOnAnyonesWord()
  if (mark.state === "expected" || !isSame) throw errors.alreadyTakenBack()
  const { schedule_id, due_date } = mark
  // The charge's name in the ledger is set free for the next mark.
  const chargeId = `${schedule_id}-${due_date}`
  const retiredId = `${chargeId}-${Date.now()}`
  const { entry, reversal } = await planMarkReversal(services, mark, retiredId)

  return services.first_data.atomically(async (tables) => {
    orConflict(await tables.installments.unmark(mark, given.actor_id, given.reason))
    if (entry) orConflict(await tables.ledger.takeBack(entry, columnsOnceTakenBack(entry)))
    await tables.ledger.rename(chargeId, retiredId)
    await tables.reports.forgetNumbers(schedule_id, due_date)
    return write(tables, { ...reversal, gateway_order_id: retiredId }, due_date, given)
  })
}

/** A payment has a ledger row of its own only once it is paid and has its order. */
async function planMarkReversal(
  services: Services,
  mark: Installment,
  scope: string,
): Promise<{ entry?: Transaction; reversal: Reversal }> {
  const { ledger } = services.first_data
  const { id, schedule_id, due_date, amount_cents, order_id } = mark
  const paid = await ledger.firstOf(`${schedule_id}-${due_date}`)
  if (paid && mark.ordered_at) return planReversal(services, paid)
  if (order_id && (await readOrder(services, order_id))) throw errors.inProgress()

  const submit = await ledger.firstOf(schedule_id)
  if (!submit) throw errors.notFound("subscription")
  const initial = { ...submit, scope, cart_id: null, order_id: null }
  const reversal = {
    ...followUpRow({ initial, next: 1 }, "take_back", amount_cents),
    ...reversalColumns(`${nameOf({ operation: "installment", amount_cents })} due on ${due_date}`, {
      id,
      operation: "installment",
      outcome: mark.state === "paid" ? "approved" : "declined",
      recorded_by: mark.marked_by,
      recorded_at: mark.marked_at?.toISOString() ?? null,
      note: mark.note,
    }),
    ...withoutCorrection(),
  }
  return { reversal }
}
