import type { Account } from "./account"
import { askBank, CARD_THAT_FAILS_LATER, hasCard, readCard, type Card } from "./card"
import { runSchedule } from "./clock"
import { openOrder, type Handler } from "./new-orders"
import type { Behaviour } from "./options"
import { pacificDayOf, isDay, type Day } from "./pacific-time"
import { declined, duplicate, ERRORS, invalid, type Refusal } from "./refusals"
import { approval, type Reply } from "./reply"
import type { Fields, Request } from "./request"
import { dueDate, type Schedule } from "./schedule"
import { chargeOf } from "./validation"

type Terms = Pick<Schedule, "periodicity" | "startDate" | "installments" | "threshold">

/** The manual has no weeks and no "bimonthly". ActiveMerchant sends them. */
const PERIOD_WORDS = new Map(
  Object.entries({
    daily: "d1",
    weekly: "d7",
    biweekly: "d14",
    monthly: "m1",
    bimonthly: "m2",
    yearly: "y1",
  }),
)
const DEFAULT_THRESHOLD = "3"
/** The manual allows 0 to 99 installments. That -1 means no end is hearsay. */
const NO_END_AS = { endless: "-1", refused: "", once: "1" }

export const periodic: Handler = (request, account, oid) => {
  const action = request.periodic?.action?.toUpperCase()
  if (request.ordertype !== "SALE") throw invalid(ERRORS.ordertype)
  if (action === "SUBMIT") return submit(request, account, oid)
  if (action === "MODIFY") return modify(request, account, oid)
  if (action === "CANCEL") return cancel(request, account, oid)
  throw badTerm("action")
}

const submit: Handler = (request, account, oid) => {
  const { books, behaviour } = account
  const today = pacificDayOf(books.now())
  const cents = chargeOf(request)
  const terms = readTerms(request.periodic, today, behaviour)
  if (terms.startDate < today) throw badTerm("startdate")
  const order = openOrder(account, oid, "card")
  const card = readCard(request, books.now())
  const letters = askBank(card, request)
  const startsNow = terms.startDate === today
  if (startsNow || behaviour.periodicLockout !== "none") passLockout(account, card, cents)

  const progress = { paid: 0, failures: 0, cancelled: false, payments: [] }
  const schedule = { oid, cents, ...terms, ...progress, card: onFile(card) }
  books.save({ order })
  books.save({ schedule })
  if (!startsNow) return submitted(account, oid)

  // The bank has just approved this payment, even on a card that declines the later ones.
  schedule.card.declines = false
  runSchedule(books, schedule, today)
  schedule.card = onFile(card)
  return approval(oid, order.lastTdate, books.nextReference(), letters)
}

const modify: Handler = (request, account, oid) => {
  const { books, behaviour } = account
  const today = pacificDayOf(books.now())
  const current = findSchedule(request, account, behaviour.periodicModifyNeedsCard)
  const cents = chargeOf(request)
  const terms = readTerms(request.periodic, today, behaviour)
  const schedule = { ...current, cents, ...terms, failures: 0 }

  if (terms.startDate !== current.startDate) {
    if (terms.startDate < today) throw badTerm("startdate")
    schedule.paid = 0
  } else if (terms.periodicity !== current.periodicity) {
    // The new interval counts from the next payment.
    schedule.startDate = dueDate(current)
    schedule.installments &&= Math.max(0, schedule.installments - current.paid)
    schedule.paid = 0
  }
  if (hasCard(request)) {
    const card = readCard(request, books.now())
    askBank(card, request)
    if (behaviour.periodicLockout === "submit-and-modify") passLockout(account, card, cents)
    schedule.card = onFile(card)
  }
  books.save({ schedule })
  runSchedule(books, schedule, today)
  return submitted(account, oid)
}

const cancel: Handler = (request, account, oid) => {
  const schedule = findSchedule(request, account, account.behaviour.periodicCancelNeedsCard)
  if (hasCard(request)) readCard(request, account.books.now())
  account.books.save({ schedule: { ...schedule, cancelled: true } })
  return submitted(account, oid)
}

function passLockout({ books, behaviour }: Account, card: Card, cents: number): void {
  if (!books.claimCharge(card.number, cents, behaviour.duplicateLockoutMinutes)) throw duplicate()
}

function findSchedule(request: Request, { books }: Account, needsCard: boolean): Schedule {
  if (needsCard && !hasCard(request)) throw invalid(ERRORS.cardRequired)
  const schedule = books.schedules.get(request.transactiondetails?.oid ?? "")
  if (!schedule || schedule.cancelled) throw declined(ERRORS.noSchedule)
  return schedule
}

function readTerms(fields: Fields = {}, today: Day, { periodicNoEnd }: Behaviour): Terms {
  const { installments: count = "", threshold = DEFAULT_THRESHOLD, startdate = "" } = fields
  const installments = count === "-1" ? NO_END_AS[periodicNoEnd] : count
  const period = fields.periodicity?.toLowerCase() ?? ""
  const periodicity = PERIOD_WORDS.get(period) ?? period
  const startDate = /^immediate$/i.test(startdate)
    ? today
    : startdate.replace(/^(2\d{3})(\d\d)(\d\d)$|^.*$/s, "$1-$2-$3")

  if (!/^[dmy][1-9]\d?$/.test(periodicity)) throw badTerm("periodicity")
  if (!/^(-1|\d{1,2})$/.test(installments)) throw badTerm("installments")
  if (!/^[1-5]$/.test(threshold)) throw badTerm("threshold")
  if (!isDay(startDate)) throw badTerm("startdate")
  return {
    periodicity,
    startDate,
    installments: Number(installments) > 0 ? Number(installments) : null,
    threshold: Number(threshold),
  }
}

function badTerm(field: string): Refusal {
  return invalid(`SGS-002300: Invalid periodic ${field}.`)
}

function onFile({ number, expiry }: Card): Schedule["card"] {
  return { last4: number.slice(-4), expiry, declines: number === CARD_THAT_FAILS_LATER }
}

function submitted({ books }: Account, oid: string): Reply {
  return { ordernum: oid, tdate: `${Math.floor(books.now() / 1000)}`, approved: "SUBMITTED" }
}
