import type { Span } from "../../dates"
import type { ReportRow } from "../file/row"
import { addTo } from "../groups"
import type { DueInstallment, LedgerSide, LedgerSubscription } from "../ledger"
import { inSlices } from "../pace"
import type { ReportEntry } from "../spelling/reading"
import { attemptsSpan, installmentsAt, mayBePaidUnseen } from "./due-dates"
import type { Findings, MatchContext } from "./findings"
import { listAsEarly, pickInstallment } from "./subscription"

/** The file's rows, by whose they are. */
export interface Owners {
  charges: Map<string, ReportRow[]>
  subscriptions: Map<LedgerSubscription, ReportRow[]>
  /** Those of other sales channels. */
  others: ReportRow[]
}

/** Goes by order numbers. A subscription's payment may have its id with something added. */
export async function findOwners(rows: readonly ReportRow[], ledger: LedgerSide): Promise<Owners> {
  const owners: Owners = { charges: new Map(), subscriptions: new Map(), others: [] }
  const byNumber = new Map<string, LedgerSubscription>()
  for (const each of ledger.subscriptions) {
    const numbers = each.installments.flatMap(({ numbers }) => numbers)
    for (const number of [each.id.toLowerCase(), ...numbers]) byNumber.set(number, each)
  }
  const idLengths = new Set(ledger.subscriptions.map(({ id }) => id.length))
  const lengths = [Infinity, ...[...idLengths].sort((a, b) => b - a)]

  await inSlices(rows, (row) => {
    if (ledger.charges.has(row.order)) return addTo(owners.charges, row.order, row)
    const subscription = lengths.map((end) => byNumber.get(row.order.slice(0, end))).find(Boolean)
    if (subscription) addTo(owners.subscriptions, subscription, row)
    else owners.others.push(row)
  })
  return owners
}

type EarlyReturns = Map<ReportRow, [ReportEntry, DueInstallment]>
type CardMatch = DueInstallment & Span & { subscription: LedgerSubscription }

/**
 * Where the gateway gives each payment an order number of its own, only card, amount and day
 * tie a row to it. That counts once the ledger or the merchant has said that it does so.
 */
export async function adoptInstallments(
  owners: Owners,
  ledger: LedgerSide,
  context: MatchContext,
  found: Findings,
): Promise<void> {
  const { reading } = context
  if (reading.settingOf("bill_orders") === "bill" || showsSubscriptionIds(owners, context)) return
  const alike = await rowsLikeInstallments(owners.others, ledger, context)
  const isTaught = [...alike.values()].some(([only, other]) => only?.state === "paid" && !other)
  if (isTaught) reading.learned.bill_orders = "own"
  const isOwn = isTaught || reading.settingOf("bill_orders") === "own"

  const adopted = new Map<string, LedgerSubscription | undefined>()
  for (const [row, candidates] of alike) {
    if (!isOwn) reading.ask("bill_orders", row)
    const entry = isOwn ? reading.entryOf(row) : undefined
    if (entry && entry.kind !== "charge") continue
    const subject = { gateway_order_id: candidates[0]?.schedule_id ?? "", order_id: null }
    const picked = entry && pickInstallment(found, context, subject, entry, candidates)
    adopted.set(row.order, picked?.subscription)
    if (!entry) reading.holdBack([row])
  }
  const others = owners.others.filter((row) => {
    const subscription = adopted.get(row.order)
    if (subscription) addTo(owners.subscriptions, subscription, row)
    return !adopted.has(row.order)
  })
  const early: EarlyReturns = isOwn ? await earlyReturnsAmong(others, ledger, context) : new Map()
  for (const [entry, installment] of early.values()) listAsEarly(found, entry, installment)
  owners.others = others.filter((row) => !early.has(row))
}

/** A Return names its payment's own order number, which only an earlier report can teach. */
async function earlyReturnsAmong(
  rows: readonly ReportRow[],
  ledger: LedgerSide,
  context: MatchContext,
): Promise<EarlyReturns> {
  const { reading } = context
  const unseen = new Map<string, DueInstallment[]>()
  await inSlices(ledger.subscriptions, (subscription) => {
    for (const each of subscription.installments) {
      // A decline may have been followed by a retry. An old one would suspect every later Return.
      const isOpen = each.state === "expected" || reading.period.from < Date.parse(each.next_date)
      const isUnseen = isOpen && mayBePaidUnseen(each, context)
      if (isUnseen) for (const card of cardsOf(subscription)) addTo(unseen, card, each)
    }
  })
  const suspects = rows.filter((row) => unseen.has(row.last4))
  const charged = new Set(
    suspects.filter((row) => reading.typeOf(row) === "charge").map(({ order }) => order),
  )
  const early: EarlyReturns = new Map()
  for (const row of suspects) {
    const isUndoing = ["return", "void"].includes(reading.typeOf(row) ?? "")
    const entry = isUndoing && !charged.has(row.order) ? reading.entryOf(row) : undefined
    if (!entry?.isApproved) continue
    const installment = unseen
      .get(row.last4)
      ?.findLast(
        (each) => attemptsSpan(each).from < reading.period.from && row.cents <= each.amount_cents,
      )
    if (installment) early.set(row, [entry, installment])
  }
  return early
}

function cardsOf({ calls }: LedgerSubscription): Set<string> {
  return new Set(calls.flatMap(({ last4 }) => last4 ?? []))
}

function showsSubscriptionIds({ subscriptions }: Owners, { reading }: MatchContext): boolean {
  return [...subscriptions].some(([{ id, installments }, rows]) =>
    rows.some((row) => {
      if (!row.order.startsWith(id.toLowerCase())) return false
      const mayBeCharge = [undefined, "charge"].includes(reading.typeOf(row))
      return mayBeCharge && installmentsAt(installments, reading.clock.spanOf(row)).length > 0
    }),
  )
}

/** For each row, the latest payment of each subscription that has its card, its amount and its day. */
async function rowsLikeInstallments(
  rows: readonly ReportRow[],
  ledger: LedgerSide,
  { reading }: MatchContext,
): Promise<Map<ReportRow, CardMatch[]>> {
  const index = new Map<string, CardMatch[]>()
  await inSlices(ledger.subscriptions, (subscription) => {
    const cards = cardsOf(subscription)
    for (const installment of subscription.installments) {
      const candidate = { ...installment, ...attemptsSpan(installment), subscription }
      for (const card of cards) addTo(index, `${card} ${installment.amount_cents}`, candidate)
    }
  })
  const alike = new Map<ReportRow, CardMatch[]>()
  await inSlices(rows, (row) => {
    const candidates = index.get(`${row.last4} ${row.cents || row.approvedCents}`)
    if (!candidates) return
    const { from, to } = reading.clock.spanOf(row)
    const due = candidates.filter((each) => each.from <= to && from < each.to)
    const latest = new Map(due.map((each) => [each.subscription, each]))
    if (latest.size) alike.set(row, [...latest.values()])
  })
  return alike
}
