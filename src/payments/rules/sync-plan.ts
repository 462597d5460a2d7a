import type { BigNumberInput } from "@medusajs/framework/types"
import { MathBN } from "@medusajs/framework/utils"
import { ABILITIES } from "../../backends"
import { DAY_MS, HOUR_MS } from "../../dates"
import { toCents } from "../../framework"
import type { Finding } from "../../modules/first-data/attention-list"
import type { Transaction } from "../../modules/first-data/models/transaction"
import { balanceOf, coveredIn, dueOn, isPlaceholder, openCollectionOf } from "./balance"
import {
  isLive,
  isVoidable,
  isVoidedBlindly,
  mayBeLive,
  netCapturedBy,
  rowsOf,
  statusOf,
} from "./charge"
import type { Charge } from "./charge"
import { findingsOn } from "./findings"
import { isLookUpDue, isWatched } from "./look-up"
import { collectionOf, isFulfilled, livePayments, type Payment } from "./order"
import { isOurProvider } from "./provider-ids"
import { waitsForChange } from "./refusals"
import { holdsOn, isAtRest, isOrphan, isQuiet, isRefund, notRecorded } from "./snapshot"
import type { ChargeSnapshot, Hold, OrderSnapshot } from "./snapshot"
import { takeBackSince, uncorrectedIn } from "./take-back"
import { afterGrace, isOld, mayTryAgain } from "./timing"

/** What may be done without asking anyone. Never a Credit: a merchant may have made it by hand. */
export type Step =
  /** Writes into Medusa what the gateway has done. */
  | { do: "record"; snapshot: ChargeSnapshot; row: Transaction }
  /** Takes out of Medusa what a reversal has taken back. */
  | { do: "unrecord"; snapshot: ChargeSnapshot; row: Transaction }
  /** Gives an approval to the order that a crash left waiting for it. */
  | { do: "add_payment"; charge: Charge; target: Target }
  /** Cancels in Medusa a payment that stands for no money. */
  | { do: "drop"; payment: Payment }
  /** Makes a payment carry its share of its hold. */
  | { do: "resize"; payment: Payment; amount: BigNumberInput; collectionAmount: BigNumberInput }
  | { do: "look_up"; charge: Charge }
  | { do: "void"; charge: Charge }
  | { do: "capture"; payment: Payment }

export interface Target {
  orderId: string
  collectionId: string
  /** The most that the new payment may be for. */
  amount: BigNumberInput
}

export interface SyncPlan<Steps = Step> {
  /** Only the first is certain: each step changes the snapshot that the rest were read from. */
  steps: Steps[]
  /** What a person should look at, by the subject that the list keeps it under. */
  findings: Map<string, Finding[]>
  /** The ledger rows that it covers. */
  rows: Transaction[]
  /** Whether money is open, so that the order is synced daily even if no event comes. */
  isOpen: boolean
}

/** All that an order needs, from its present state alone. */
export function planSync(snapshot: OrderSnapshot): SyncPlan {
  const steps = [
    ...snapshot.charges
      .filter(({ charge }) => isLookUpDue(charge, snapshot.now))
      .map(({ charge }) => ({ do: "look_up", charge }) as const),
    ...snapshot.charges.flatMap((each) => stepForCharge(each) ?? []),
    ...emptyPayments(snapshot).map((payment) => ({ do: "drop", payment }) as const),
    ...holdsOn(snapshot).flatMap((hold) => stepForHold(snapshot, hold) ?? []),
  ]
  const { charges, verifications = [] } = snapshot
  const rows = [...charges.flatMap(({ charge }) => rowsOf(charge)), ...verifications]
  return { steps, findings: findingsOn(snapshot), rows, isOpen: hasMoneyOpen(snapshot) }
}

export function stepForCharge(snapshot: ChargeSnapshot): Step | undefined {
  const { charge, payment, order, now } = snapshot
  const { initial, followUps } = charge
  const status = statusOf(charge)
  const reversal = uncorrectedIn(charge)
  // While it is young, the request that made it is still seeing to it.
  if (reversal)
    return isOld(reversal.created_at, now) ? { do: "unrecord", snapshot, row: reversal } : undefined
  if (status === "in_flight") return undefined
  if (status === "unknown") return isVoidedBlindly(initial) ? voidStep(snapshot) : undefined

  const [row] = notRecorded(snapshot)
  if (row) return mayRecord(snapshot, row) ? { do: "record", snapshot, row } : undefined
  if (!isLive(charge)) return undefined

  // The request that gave it up is still seeing to it.
  if (initial.released_at && !followUps.length && !isOld(initial.released_at, now)) return undefined
  if (initial.released_at || order?.status === "canceled") {
    const isShownAsCaptured = status === "captured" && payment && order
    return isShownAsCaptured ? undefined : voidStep(snapshot)
  }
  if (!isOrphan(snapshot) || snapshot.isKept) return undefined
  // The goods of a deleted order may have been delivered, so its money waits for the merchant.
  const paidForDeletedOrder = status === "captured" && initial.order_id && !order
  return paidForDeletedOrder ? undefined : (addPaymentStep(snapshot) ?? voidStep(snapshot))
}

function mayRecord({ charge, order, now }: ChargeSnapshot, row: Transaction): boolean {
  const isBlocked = isRefund(row) && order && waitsForChange(order)
  const hasNoWorkflow = row !== charge.initial && !row.record_id
  return !isBlocked && (hasNoWorkflow || isAtRest(row, now))
}

function voidStep({ charge, isKept, now }: ChargeSnapshot): Step | undefined {
  const voids = charge.followUps.filter(({ operation }) => operation === "void")
  const mayVoid = isVoidable(charge) && mayTryAgain(voids, charge.initial, now)
  // What a take-back leaves open is listed, and waits for a person.
  const wasTakenBack = rowsOf(charge).some((row) => row.taken_back_at)
  return mayVoid && !isKept && !wasTakenBack ? { do: "void", charge } : undefined
}

function addPaymentStep({ charge, order, lacksSubscriptions }: ChargeSnapshot): Step | undefined {
  const collection = order && openCollectionOf(order)
  if (!order || !collection || lacksSubscriptions) return undefined
  const amount = dueOn(order, collection.id)
  const isWhole =
    statusOf(charge) === "authorized" || netCapturedBy(charge) === charge.initial.amount_cents
  if (!isWhole || netCapturedBy(charge) > toCents(amount)) return undefined
  const target = { orderId: order.id, collectionId: collection.id, amount }
  return { do: "add_payment", charge, target }
}

/** Ours whose hold is gone, and a placeholder that a payment of ours has replaced. */
function emptyPayments(snapshot: OrderSnapshot): Payment[] {
  const hasNoHold = ({ id, created_at }: Payment): boolean => {
    const own = snapshot.charges.find(({ payment }) => payment?.id === id)
    if (own) return ["voided", "expiring"].includes(statusOf(own.charge))
    // A young payment may have been given its hold since the ledger was read.
    return isQuiet(snapshot) && isOld(created_at, snapshot.now)
  }
  return (snapshot.order?.payment_collections ?? []).flatMap((collection) => {
    const payments = livePayments(collection)
    const ours = payments.filter(({ provider_id }) => isOurProvider(provider_id))
    const isReplaced = ({ id }: Payment): boolean => ours.some((each) => each.id > id)
    return [
      ...ours.filter((payment) => !payment.captures.length && hasNoHold(payment)),
      ...payments.filter(isPlaceholder).filter(isReplaced),
    ]
  })
}

function stepForHold(snapshot: OrderSnapshot, { charge, payment, share }: Hold): Step | undefined {
  const collection = collectionOf(snapshot.order, payment.payment_collection_id)
  if (!collection || payment.captures.length || toCents(share) === 0) return undefined
  if (toCents(share) === toCents(payment.amount)) {
    return isCaptureDue(snapshot, charge) ? { do: "capture", payment } : undefined
  }
  const covered = MathBN.sum(MathBN.sub(coveredIn(collection), payment.amount), share)
  const isRaised = MathBN.gt(share, payment.amount)
  const collectionAmount = isRaised ? MathBN.max(collection.amount, covered) : covered
  return { do: "resize", payment, amount: share, collectionAmount }
}

/** The gateway allows one capture, so it waits for all that ships. It is tried by itself once. */
function isCaptureDue(snapshot: OrderSnapshot, charge: Charge): boolean {
  const { order, capturesOnFulfillment } = snapshot
  if (!order || !capturesOnFulfillment || charge.initial.verdict === "flag") return false
  const wasTried = charge.followUps.some((row) => row.operation === "postauth" && !row.created_by)
  return isFulfilled(order) && !wasTried && !takeBackSince(charge, snapshot)
}

/** For this long, a merchant is likely to refund or cancel a payment. */
const RECENT_MS = 30 * DAY_MS
/** Only asking shows a refund that was made in a gateway's dashboard, and returns can come late. */
const WATCHED_MS = 90 * DAY_MS

function hasMoneyOpen({ order, charges, now }: OrderSnapshot): boolean {
  const isUnfinished = order && (order.status === "draft" || toCents(balanceOf(order)) !== 0)
  const isRecent = ({ created_at, gateway }: Transaction): boolean =>
    now.getTime() - created_at.getTime() < (ABILITIES[gateway].lookUp ? WATCHED_MS : RECENT_MS)
  return charges.some(
    ({ charge }) =>
      (mayBeLive(charge) && (isUnfinished || statusOf(charge) === "authorized")) ||
      (isWatched(charge) && rowsOf(charge).some(isRecent)),
  )
}

/** Under a day, so that a sync that is late is still a daily one. */
const ROUTINE_MS = DAY_MS - HOUR_MS

/** When to sync again, if no event comes first. */
export function nextSyncOf({ steps, rows, isOpen }: SyncPlan<unknown>, now: Date): Date | null {
  if (steps.length) return now
  return afterGrace(rows, now) ?? (isOpen ? new Date(now.getTime() + ROUTINE_MS) : null)
}
