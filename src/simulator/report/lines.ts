import { createHash } from "node:crypto"
import type { Account } from "../account"
import type { Books } from "../books"
import { atHour } from "../pacific-time"
import type { Reply } from "../reply"
import type { Request } from "../request"
import type { Schedule } from "../schedule"
import type { Line } from "./line"

const TYPES = ["PREAUTH", "SALE", "POSTAUTH", "CREDIT", "VOID"] as const

/** Keeps an answered request for the report, unless it was a test or never got past validation. */
export function keepLine(
  books: Books,
  request: Request | undefined,
  reply: Reply,
  more: Partial<Line> = {},
): void {
  const ordertype = TYPES.find((each) => each === request?.ordertype)
  const isLive = /^live$/i.test(request?.orderoptions?.result ?? "live")
  const { ordernum: oid, tdate } = reply
  if (!request || !ordertype || !isLive || request.periodic || !oid || !tdate) return

  const { transactiondetails: details = {}, creditcard = {}, telecheck = {} } = request
  const approved = !reply.error
  const isForced = ordertype === "POSTAUTH" && details.reference_number?.startsWith("NEW")
  const undone = ordertype === "VOID" && approved ? justVoided(books, oid) : undefined
  const { cardexpmonth: month, cardexpyear: year } = creditcard
  const line: Line = {
    oid,
    approved,
    user: "api",
    tdate: Number(tdate),
    reference: reply.ref,
    type: isForced ? "FORCED" : ordertype,
    cents: undone?.cents ?? (Math.round(Number(request.payment?.chargetotal) * 100) || 0),
    invoice: details.invoice_number,
    po: details.ponumber,
    last4: (creditcard.cardnumber ?? telecheck.routing)?.replace(/\D/g, "").slice(-4),
    expiry: month && year && `${month.padStart(2, "0")}/${year}`,
    ...more,
    ...(undone && { about: undone.tdate }),
  }
  books.save({ line })
}

function justVoided(books: Books, oid: string): { tdate: number; cents: number } | undefined {
  const voids = books.lines.filter((line) => line.oid === oid && line.type === "VOID")
  const entries = books.orders.get(oid)?.entries ?? []
  return entries.find(({ voided, tdate }) => voided && !voids.some(({ about }) => about === tdate))
}

/** A periodic bill's attempts, each with the order number under which the report shows it. */
export function billLines(
  { books, behaviour }: Account,
  { oid, card, payments }: Schedule,
): (Line & { shownAs: string })[] {
  const sales = books.orders.get(oid)?.entries.filter(({ type }) => type === "SALE") ?? []
  const expiry = `${card.expiry.slice(5)}/${card.expiry.slice(2, 4)}`
  return payments.map(({ date, cents, approved }, index) => {
    const suffixed = `${oid}-${index + 1}`
    const hash = createHash("sha256").update(suffixed).digest("hex")
    const numbers = { same: oid, suffixed, own: `A-${hash.slice(0, 20)}` }
    return {
      oid,
      cents,
      approved,
      expiry,
      last4: card.last4,
      type: "SALE",
      user: "periodic",
      tdate: (approved ? sales.shift()?.tdate : undefined) ?? atHour(date, 0) / 1000,
      reference: String(parseInt(hash.slice(0, 8), 16)).padStart(10, "0"),
      shownAs: numbers[behaviour.reportBillOrders],
    }
  })
}
