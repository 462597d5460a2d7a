import type { MedusaContainer } from "@medusajs/framework/types"
import type { Closing } from "../../modules/first-data/attention-list"
import type { AttentionEntry, AttentionKind } from "../../modules/first-data/models/attention"
import { captureWhatIsDue } from "../capture-due"
import { invalid, notFound, refused } from "../errors"
import { withLock } from "../lock"
import { recordRequestDone, retryRequest } from "../recurring/change"
import { reviewSchedule } from "../recurring/review"
import { nextSequence, standingOf } from "../rules/charge"
import { IN_PROGRESS } from "../rules/follow-up"
import { decideAfresh, orOutdated } from "../send"
import { servicesOf, type Services } from "../services"
import { isOrphan } from "./books"
import { recordMissing, removeNeverSent } from "./repair"
import { readBooks, review } from "./review"
import { reviewOrder } from "./review-order"
import { completeCartOf, giveBack, placeOnOrder } from "./settle"
import { kindOf, subjectLock } from "./subjects"

export const ACTIONS = [
  "went_through",
  "did_not",
  "retry",
  "remove",
  "record",
  "done",
  "dismiss",
] as const
export type Action = (typeof ACTIONS)[number]

/** An unknown outcome cannot be dismissed: it blocks money until someone answers for it. */
export const ACTIONS_OF: Record<AttentionKind, Action[]> = {
  unknown_outcome: ["went_through", "did_not"],
  interrupted: ["went_through", "did_not"],
  reversal_failed: ["retry", "dismiss"],
  approval_without_order: ["retry", "dismiss"],
  capture_failed: ["retry", "dismiss"],
  never_sent: ["remove"],
  not_recorded: ["record", "dismiss"],
  schedule_request: ["done", "retry", "dismiss"],
  books_differ: ["dismiss"],
  order_without_payment: ["dismiss"],
  authorization_expiring: ["dismiss"],
  flagged: ["dismiss"],
  schedule_missing: ["dismiss"],
}

/** How long the gateway may go on working on a request after we have stopped waiting. */
const GATEWAY_WAIT_MS = 60_000

export interface Answer {
  /** The entry's id. */
  id: string
  action: Action
  actor_id: string
  note?: string | null
}

/** Carries out what a merchant chose for an entry. Only "retry" calls the gateway. */
export async function answer(container: MedusaContainer, given: Answer): Promise<void> {
  const services = servicesOf(container)
  const { attention } = services.first_data
  const { subject } = (await attention.find(given.id)) ?? {}
  if (!subject) throw notFound("entry")
  const closing = { closed_by: given.actor_id, note: given.note ?? null }

  await withLock(services, subjectLock(subject), async () => {
    // What the merchant saw may have been settled since.
    await reviewSubject(services, subject)
    const entry = await attention.find(given.id)
    if (entry?.status !== "open")
      throw refused("This entry has already been closed.", "entry_closed")
    if (!ACTIONS_OF[entry.kind].includes(given.action)) {
      throw invalid(`This entry takes ${ACTIONS_OF[entry.kind].join(" or ")}.`, "wrong_action")
    }
    try {
      await act(container, entry, given, closing)
    } finally {
      await reviewSubject(services, subject, closing)
      await attention.sign(entry.id, closing)
    }
  })
}

function reviewSubject(services: Services, subject: string, closing?: Closing): Promise<unknown> {
  const reviews = { order: reviewOrder, schedule: reviewSchedule, charge: review }
  return reviews[kindOf(subject)](services, subject, closing)
}

async function act(
  container: MedusaContainer,
  entry: AttentionEntry,
  given: Answer,
  closing: Closing,
): Promise<void> {
  const services = servicesOf(container)
  const { action, actor_id, note = null } = given
  const { subject, kind } = entry
  if (action === "dismiss") {
    if (kind === "schedule_request")
      await services.first_data.schedules.update(subject, { request: null })
    return services.first_data.attention.close(entry.id, "dismissed", closing)
  }
  if (action === "done") return recordRequestDone(services, subject, actor_id, note)
  if (kind === "schedule_request") return retryRequest(services, subject, actor_id)
  const isAnswer = action === "went_through" || action === "did_not"
  if (isAnswer) await resolveRow(services, entry, given)

  await decideAfresh(async () => {
    const books = await readBooks(services, subject)
    if (!books) return
    if (kind === "capture_failed") return captureWhatIsDue(container, books, actor_id)
    if (action === "retry") return giveBack(services, books)
    await removeNeverSent(services, books)
    await recordMissing(container, books)

    const { charge } = books
    if (!isAnswer || !isOrphan(books) || charge.opening.released_at) return
    if (books.order) await placeOnOrder(services, books)
    // The shopper of an unconfirmed hold was told that it would not be charged.
    else if (standingOf(charge) === "taken") await completeCartOf(container, books)
  })
}

function resolveRow(services: Services, entry: AttentionEntry, given: Answer): Promise<void> {
  const { ledger } = services.first_data
  return decideAfresh(async () => {
    const rows = await ledger.readAround(entry.subject)
    const row = rows.find(({ id }) => id === entry.about_id)
    if (row?.outcome !== "unknown") return
    if (
      rows.some((each) => each.gateway_order_id === entry.subject && each.outcome === "in_flight")
    ) {
      throw refused(IN_PROGRESS.message, IN_PROGRESS.code)
    }
    const quietAt = Math.min(row.deadline.getTime(), row.updated_at.getTime() + GATEWAY_WAIT_MS)
    if (given.action === "did_not" && Date.now() < quietAt) {
      const seconds = Math.ceil((quietAt - Date.now()) / 1000)
      throw refused(
        `The gateway may still be working on this. Look it up again in ${seconds} seconds.`,
        "too_early",
      )
    }
    const resolved = await ledger.resolve(row, {
      sequence: nextSequence(rows),
      outcome: given.action === "went_through" ? "approved" : "failed",
      resolved_by: given.actor_id,
      resolution_note: given.note ?? null,
    })
    orOutdated(resolved)
  })
}
