import type { BigNumberInput } from "@medusajs/framework/types"
import { MathBN } from "@medusajs/framework/utils"
import { toCents } from "../../framework"
import type { Finding } from "../../modules/first-data/attention-list"
import type { Transaction } from "../../modules/first-data/models/transaction"
import { balanceOf, coveredIn, dueOn, isPlaceholder, openCollectionOf } from "./balance"
import { holdsOn, isAtRest, isOrphan, isQuiet, isRefund, notRecorded, rowsIn } from "./books"
import { isRunning } from "./bill"
import type { Books, ChargeBooks, Hold } from "./books"
import { CAPTURE_DAYS, isLive, isVoidable, mayBeLive, rowsOf, standingOf, takenBy } from "./charge"
import type { Charge } from "./charge"
import { DAY_MS } from "./dates"
import { findingsOn } from "./findings"
import { collectionOf, isFulfilled, livePayments, type Payment } from "./order"
import { isOurProvider } from "./provider-ids"
import { findingsOnAddedPlans, findingsOnSchedule } from "./schedule-findings"
import { stepsForSchedule, type ScheduleStep } from "./schedule-needs"
import { waitsForChange } from "./refusals"
import { afterGrace, isOld, mayTryAgain } from "./timing"

/** What may be done without asking anyone. Never a Credit: a merchant may have made it by hand. */
export type Step =
  /** Writes into Medusa what the gateway has done. */
  | { do: "record"; books: ChargeBooks; row: Transaction }
  /** Gives an approval to the order that a crash left waiting for it. */
  | { do: "add_payment"; charge: Charge; target: Target }
  /** Cancels in Medusa a payment that stands for no money. */
  | { do: "drop"; payment: Payment }
  /** Makes a payment carry its share of its hold. */
  | { do: "resize"; payment: Payment; amount: BigNumberInput; collectionAmount: BigNumberInput }
  | { do: "void"; charge: Charge }
  | { do: "capture"; payment: Payment }
  | ScheduleStep

export interface Target {
  orderId: string
  collectionId: string
  /** The most that the new payment may be for. */
  amount: BigNumberInput
}

export interface Needs {
  /** Only the first is certain: each step changes the books that the rest were read from. */
  steps: Step[]
  /** What a person should look at, by the subject that the list keeps it under. */
  findings: Map<string, Finding[]>
  /** When to look again, if no event comes first. */
  nextLook: Date | null
}

/** Under a day, so that a look that is late is still a daily one. */
const ROUTINE_MS = DAY_MS - 3_600_000

/** All that an order needs, from its present state alone. */
export function needsOf(books: Books): Needs {
  const steps = [
    ...books.charges.flatMap((each) => stepForCharge(each) ?? []),
    ...emptyPayments(books).map((payment) => ({ do: "drop", payment }) as const),
    ...holdsOn(books).flatMap((hold) => stepForHold(books, hold) ?? []),
    ...books.schedules.flatMap((own) => stepsForSchedule(books, own)),
  ]
  const findings = findingsOn(books)
  findings.get(books.id)?.push(...findingsOnAddedPlans(books))
  for (const own of books.schedules) findings.set(own.schedule.id, findingsOnSchedule(books, own))
  return {
    steps,
    findings,
    nextLook: steps.length ? books.now : nextLook(books),
  }
}

export function stepForCharge(books: ChargeBooks): Step | undefined {
  const { charge, payment, order, now } = books
  const { opening, followUps } = charge
  const standing = standingOf(charge)
  if (standing === "in_flight") return undefined
  if (standing === "unknown") return opening.outcome === "unknown" ? voidStep(books) : undefined

  const [row] = notRecorded(books)
  if (row) return mayRecord(books, row) ? { do: "record", books, row } : undefined
  if (!isLive(charge)) return undefined

  // The request that gave it up is still seeing to it.
  if (opening.released_at && !followUps.length && !isOld(opening.released_at, now)) return undefined
  if (opening.released_at || order?.status === "canceled") {
    const isShownAsTaken = standing === "taken" && payment && order
    return isShownAsTaken ? undefined : voidStep(books)
  }
  if (!isOrphan(books) || books.isKept) return undefined
  // The goods of a deleted order may have been delivered, so its money waits for the merchant.
  const paidForDeletedOrder = standing === "taken" && opening.order_id && !order
  return paidForDeletedOrder ? undefined : (addPaymentStep(books) ?? voidStep(books))
}

function mayRecord({ charge, order, now }: ChargeBooks, row: Transaction): boolean {
  const isBlocked = isRefund(row) && order && waitsForChange(order)
  const hasNoWorkflow = row !== charge.opening && !row.record_id
  return !isBlocked && (hasNoWorkflow || isAtRest(row, now))
}

function voidStep({ charge, isKept, now }: ChargeBooks): Step | undefined {
  const voids = charge.followUps.filter(({ operation }) => operation === "void")
  const mayVoid = isVoidable(charge) && mayTryAgain(voids, charge.opening, now)
  return mayVoid && !isKept ? { do: "void", charge } : undefined
}

function addPaymentStep({ charge, order, lacksSchedules }: ChargeBooks): Step | undefined {
  const collection = order && openCollectionOf(order)
  if (!order || !collection || lacksSchedules) return undefined
  const amount = dueOn(order, collection.id)
  const isWhole = standingOf(charge) === "held" || takenBy(charge) === charge.opening.amount_cents
  if (!isWhole || takenBy(charge) > toCents(amount)) return undefined
  const target = { orderId: order.id, collectionId: collection.id, amount }
  return { do: "add_payment", charge, target }
}

/** Ours whose hold is gone, and a placeholder that a payment of ours has replaced. */
function emptyPayments(books: Books): Payment[] {
  const hasNoHold = ({ id, created_at }: Payment): boolean => {
    const own = books.charges.find(({ payment }) => payment?.id === id)
    if (own) return ["voided", "lapsing"].includes(standingOf(own.charge))
    // A young payment may have been given its hold since the ledger was read.
    return isQuiet(books) && isOld(created_at, books.now)
  }
  return (books.order?.payment_collections ?? []).flatMap((collection) => {
    const payments = livePayments(collection)
    const ours = payments.filter(({ provider_id }) => isOurProvider(provider_id))
    const isReplaced = ({ id }: Payment): boolean => ours.some((each) => each.id > id)
    return [
      ...ours.filter((payment) => !payment.captures.length && hasNoHold(payment)),
      ...payments.filter(isPlaceholder).filter(isReplaced),
    ]
  })
}

function stepForHold(books: Books, { charge, payment, share }: Hold): Step | undefined {
  const collection = collectionOf(books.order, payment.payment_collection_id)
  if (!collection || payment.captures.length || toCents(share) === 0) return undefined
  if (toCents(share) === toCents(payment.amount)) {
    return isCaptureDue(books, charge) ? { do: "capture", payment } : undefined
  }
  const covered = MathBN.sum(MathBN.sub(coveredIn(collection), payment.amount), share)
  const isRaised = MathBN.gt(share, payment.amount)
  const collectionAmount = isRaised ? MathBN.max(collection.amount, covered) : covered
  return { do: "resize", payment, amount: share, collectionAmount }
}

/** The gateway allows one capture, so it waits for all that ships. It is tried by itself once. */
function isCaptureDue({ order, capturesOnFulfillment }: Books, charge: Charge): boolean {
  if (!order || !capturesOnFulfillment || charge.opening.verdict === "flag") return false
  const wasTried = charge.followUps.some((row) => row.operation === "postauth" && !row.created_by)
  return isFulfilled(order) && !wasTried
}

function nextLook(books: Books): Date | null {
  const { order, charges, schedules, now } = books
  const soon = afterGrace(rowsIn(books), now)
  const isUnfinished = order && (order.status === "draft" || toCents(balanceOf(order)) !== 0)
  const isRecent = ({ created_at }: Transaction): boolean =>
    now.getTime() - created_at.getTime() < CAPTURE_DAYS * DAY_MS
  const hasMoneyOpen = charges.some(
    ({ charge }) =>
      mayBeLive(charge) &&
      (isUnfinished || standingOf(charge) === "held" || rowsOf(charge).some(isRecent)),
  )
  const isBilled = schedules.some(({ bill, today }) => isRunning(bill, today))
  return soon ?? (hasMoneyOpen || isBilled ? new Date(now.getTime() + ROUTINE_MS) : null)
}
