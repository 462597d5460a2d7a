import type { Row } from "../file/row"
import { addTo } from "../groups"
import type { Bill, Books, Payment } from "../ledger"
import { inSlices } from "../pace"
import type { Span } from "../spelling/clock"
import { pickPayment } from "./bill"
import { attemptsSpan, paymentsAt } from "./due-dates"
import type { Context, Findings } from "./findings"

/** The file's rows, by whose they are. */
export interface Owners {
  charges: Map<string, Row[]>
  bills: Map<Bill, Row[]>
  /** Those of other sales channels. */
  others: Row[]
}

/** Goes by order numbers. A bill's payment may have the bill's with something added. */
export async function findOwners(rows: readonly Row[], books: Books): Promise<Owners> {
  const owners: Owners = { charges: new Map(), bills: new Map(), others: [] }
  const bills = new Map<string, Bill>()
  for (const bill of books.bills) {
    bills.set(bill.id.toLowerCase(), bill)
    for (const number of bill.payments.flatMap(({ numbers }) => numbers)) bills.set(number, bill)
  }
  const lengths = [...new Set(books.bills.map(({ id }) => id.length))].sort((a, b) => b - a)
  const billOf = (order: string): Bill | undefined =>
    bills.get(order) ?? lengths.map((length) => bills.get(order.slice(0, length))).find(Boolean)

  await inSlices(rows, (row) => {
    if (books.charges.has(row.order)) return addTo(owners.charges, row.order, row)
    const bill = billOf(row.order)
    if (bill) addTo(owners.bills, bill, row)
    else owners.others.push(row)
  })
  return owners
}

type Candidate = Payment & Span & { bill: Bill }

/**
 * Where the gateway gives each scheduled payment an order number of its own, only card, amount and
 * day tie a row to it. That counts once the ledger or the merchant has said that it does so.
 */
export async function adoptPayments(
  owners: Owners,
  books: Books,
  context: Context,
  found: Findings,
): Promise<void> {
  const { reading } = context
  if (reading.settingOf("bill_orders") === "bill" || showsPaymentsUnderBills(owners, context))
    return
  const alike = await rowsLikePayments(owners.others, books, context)
  const isTaught = [...alike.values()].some(([only, other]) => only?.state === "paid" && !other)
  if (isTaught) reading.learned.bill_orders = "own"

  const adopted = new Map<string, Bill | undefined>()
  for (const [row, candidates] of alike) {
    const isOwn = isTaught || reading.settingOf("bill_orders") === "own"
    if (!isOwn) reading.ask("bill_orders", row)
    const entry = isOwn ? reading.entryOf(row) : undefined
    if (entry && entry.kind !== "charge") continue
    const subject = { gateway_order_id: candidates[0]?.bill.id ?? "", order_id: null }
    adopted.set(row.order, entry && pickPayment(found, context, subject, entry, candidates)?.bill)
    if (!entry) reading.holdBack([row])
  }
  owners.others = owners.others.filter((row) => {
    const bill = adopted.get(row.order)
    if (bill) addTo(owners.bills, bill, row)
    return !adopted.has(row.order)
  })
}

function showsPaymentsUnderBills({ bills }: Owners, { reading }: Context): boolean {
  return [...bills].some(([bill, rows]) =>
    rows.some((row) => {
      const isUnderBill = row.order.startsWith(bill.id.toLowerCase())
      const mayBeCharge = [undefined, "charge"].includes(reading.typeOf(row))
      return isUnderBill && mayBeCharge && paymentsAt(bill, reading.clock.spanOf(row)).length > 0
    }),
  )
}

/** For each row, the latest payment of each bill that has its card, its amount and its day. */
async function rowsLikePayments(
  rows: readonly Row[],
  books: Books,
  { reading }: Context,
): Promise<Map<Row, Candidate[]>> {
  const index = new Map<string, Candidate[]>()
  await inSlices(books.bills, (bill) => {
    for (const payment of bill.payments) {
      const candidate = { ...payment, ...attemptsSpan(payment, bill), bill }
      for (const card of bill.cards) addTo(index, `${card} ${payment.amount_cents}`, candidate)
    }
  })
  const alike = new Map<Row, Candidate[]>()
  await inSlices(rows, (row) => {
    const candidates = index.get(`${row.last4} ${row.cents || row.approvedCents}`)
    if (!candidates) return
    const { from, to } = reading.clock.spanOf(row)
    const due = candidates.filter((each) => each.from <= to && from < each.to)
    if (due.length) alike.set(row, [...new Map(due.map((each) => [each.bill, each])).values()])
  })
  return alike
}
