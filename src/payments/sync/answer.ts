import type { MedusaContainer } from "@medusajs/framework/types"
import { errors, messageOf } from "../../errors"
import { isAboutNewAddress, type Closing } from "../../modules/first-data/attention-list"
import type { AttentionEntry, AttentionKind } from "../../modules/first-data/models/attention"
import type { Transaction } from "../../modules/first-data/models/transaction"
import type { Cents } from "../../money"
import { abandon, requireReversed, retryOnConflict, voidOrRefund } from "../calls"
import { removeNeverSent, servicesOf, type Services } from "../medusa"
import { requireNoOpenChange, type ChargeSnapshot } from "../rules"
import { changeSubscription, recordRequestDone, retryRequest } from "../subscriptions"
import { audit } from "./audit"
import { captureShare } from "./capture-hold"
import { standsForGroup, syncGroups } from "./groups"
import { recordCapture } from "./look-up"
import { readChargeSnapshot, snapshotIdOfSubject } from "./read-snapshot"
import { resolveUnknown } from "./resolve-unknown"
import { withOrder } from "./sync-order"
import { retax } from "./tax"

/** One answer works through this many of a group's entries at most, and begins none after this long. */
const GROUP_BATCH = 1000
const GROUP_MS = 25_000

export const ACTIONS = [
  "went_through",
  "did_not",
  "retry",
  "capture",
  "void",
  "remove",
  "record",
  "done",
  "change",
  "cancel",
  "retax",
  "dismiss",
] as const
export type Action = (typeof ACTIONS)[number]

/** An unknown outcome cannot be dismissed: it blocks money until someone answers for it. */
const ACTIONS_OF: Record<AttentionKind, Action[]> = {
  unknown_outcome: ["went_through", "did_not"],
  interrupted: ["went_through", "did_not"],
  reversal_failed: ["retry", "dismiss"],
  approval_without_order: ["retry", "dismiss"],
  capture_failed: ["retry", "void", "dismiss"],
  hold_not_needed: ["void", "dismiss"],
  hold_reopened: ["void", "dismiss"],
  hold_lost: ["dismiss"],
  never_sent: ["remove"],
  not_recorded: ["record", "dismiss"],
  captured_elsewhere: ["record"],
  schedule_request: ["done", "retry", "dismiss"],
  account_refused: ["dismiss"],
  books_differ: ["dismiss"],
  order_without_payment: ["dismiss"],
  authorization_expiring: ["capture", "void", "dismiss"],
  flagged: ["capture", "void", "dismiss"],
  schedule_missing: ["dismiss"],
  schedule_refunded: ["cancel", "dismiss"],
  schedule_repriced: ["change", "cancel", "dismiss"],
  schedule_edited: ["change", "cancel", "dismiss"],
  schedule_unpriced: ["cancel", "dismiss"],
  schedule_discontinued: ["cancel", "dismiss"],
  schedule_past_due: ["cancel", "dismiss"],
  schedule_running_out: ["dismiss"],
  card_expiring: ["dismiss"],
  tax_differs: ["dismiss"],
}

/** `row` is the entry's transaction. A flagged sale has no hold to capture or void. */
export function actionsOf(entry: AttentionEntry, row?: Transaction): Action[] {
  if (isAboutNewAddress(entry)) return ["retax", "dismiss"]
  if (entry.kind === "flagged" && row?.operation !== "preauth") return ["dismiss"]
  const actions = ACTIONS_OF[entry.kind]
  // A canceled subscription cannot be started again, so each is canceled by itself.
  return standsForGroup(entry) ? actions.filter((action) => action !== "cancel") : actions
}

export interface Answer {
  /** The entry's id. */
  id: string
  action: Action
  actor_id: string
  note?: string | null
  /** The entry's amount as the merchant saw it. No other amount is captured. */
  expected_amount?: Cents
  /** What was captured elsewhere. */
  amount?: Cents
}

/** Carries out what a merchant chose for an entry. "retry", "capture", "void", "change" and "cancel" call the gateway. */
export async function answer(container: MedusaContainer, given: Answer): Promise<void> {
  const services = servicesOf(container)
  const entry = await services.first_data.attention.find(given.id)
  if (!entry) throw errors.notFound("entry")
  if (standsForGroup(entry)) await answerGroup(container, entry, given)
  else await answerOne(container, entry.subject, given)
  if (!entry.group_key) return
  await syncGroups(services)
  await services.first_data.attention.sign(given.id, closingOf(given))
}

/** Goes on past an entry that fails, and stops in time to reply. What is left stays in the group. */
async function answerGroup(
  container: MedusaContainer,
  group: AttentionEntry,
  given: Answer,
): Promise<void> {
  const { first_data, logger } = servicesOf(container)
  if (group.status !== "open") throw errors.entryClosed()
  if (!actionsOf(group).includes(given.action))
    throw errors.wrongAction(actionsOf(group).join(" or "))
  if (given.action === "dismiss")
    return first_data.attention.dismissGroup(group.subject, closingOf(given))

  const stopAt = Date.now() + GROUP_MS
  const page = { limit: GROUP_BATCH, offset: 0 }
  const { rows } = await first_data.attention.list({
    status: ["open"],
    group: group.subject,
    ...page,
  })
  let firstError: unknown
  let hasActed = false
  for (const { id, subject } of rows) {
    if (Date.now() > stopAt) break
    try {
      await answerOne(container, subject, { ...given, id })
      hasActed = true
    } catch (error) {
      logger.warn(`First Data could not answer ${id}: ${messageOf(error)}`)
      firstError ??= error
    }
  }
  if (firstError && !hasActed) throw firstError
}

async function answerOne(
  container: MedusaContainer,
  subject: string,
  given: Answer,
): Promise<void> {
  const services = servicesOf(container)
  const { attention, ledger } = services.first_data
  let hasActed = false
  try {
    await withOrder(container, subject, async () => {
      // What the merchant saw may have been put right since.
      await audit(services, await snapshotIdOfSubject(services, subject))
      const entry = await attention.find(given.id)
      if (entry?.status !== "open") throw errors.entryClosed()
      const actions = actionsOf(entry, await ledger.find(entry.about_id))
      if (!actions.includes(given.action)) throw errors.wrongAction(actions.join(" or "))
      hasActed = true
      await act(container, entry, given)
    })
  } finally {
    if (hasActed) await attention.sign(given.id, closingOf(given))
  }
}

function closingOf({ actor_id, note = null }: Answer): Closing {
  return { closed_by: actor_id, note }
}

async function act(
  container: MedusaContainer,
  { id, subject, kind, about_id, amount_cents }: AttentionEntry,
  given: Answer,
): Promise<void> {
  const services = servicesOf(container)
  const { attention, subscriptions } = services.first_data
  const { action, actor_id, note = null } = given
  if (action === "dismiss") {
    if (kind === "schedule_request") await subscriptions.update(subject, { request: null })
    return attention.close(id, "dismissed", closingOf(given))
  }
  if (action === "change" || action === "cancel") {
    const change = action === "cancel" ? { action } : ({ action: "modify", amount_cents } as const)
    const payer = { type: "admin", id: actor_id } as const
    return changeSubscription(services, subject, { ...change, withoutCard: true, payer })
  }
  if (action === "retax") return retax(container, subject)
  if (action === "done") return recordRequestDone(services, subject, actor_id, note)
  if (kind === "schedule_request") return retryRequest(services, subject, actor_id)
  if (action === "went_through" || action === "did_not") {
    const outcome = action === "went_through" ? "approved" : "failed"
    return resolveUnknown(container, subject, about_id, { outcome, actor_id, note })
  }
  await retryOnConflict(async () => {
    const own = await readChargeSnapshot(services, subject)
    if (!own) return
    if (action === "remove") return removeNeverSent(services, own)
    if (kind === "captured_elsewhere") return recordCapture(services, own.charge, given)
    // The sync that follows every answer does the recording.
    if (action === "record") return requireNoOpenChange(own.order)
    const isCapture = action === "capture" || (action === "retry" && kind === "capture_failed")
    if (!isCapture) return reverse(services, own)
    if (!own.order) throw errors.holdNotOpen()
    await captureShare(container, own.order.id, {
      id: own.charge.initial.id,
      actorId: actor_id,
      expected: given.expected_amount,
      knowsOfFlag: true,
    })
  })
}

async function reverse(services: Services, { charge }: ChargeSnapshot): Promise<void> {
  requireReversed(await voidOrRefund(services, await abandon(services, charge)))
}
