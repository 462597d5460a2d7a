import type { Json, Reply } from "../../support"
import { centsOf } from "../../support/money"
import { sum, where, type World } from "../world"
import { chargesOf, dollars, isListed, type Check } from "./check"

/** Completing a cart answers a refusal with 200. */
export const isError = ({ status, body }: Reply): boolean => status >= 300 || body.type === "cart"

export const wordsOf = ({ body }: Reply): string => body.error?.message ?? body.message ?? ""

/** The words that tell of money which has moved, or may have. */
const ADMITS = /before you repeat it|do not repeat it|do not pay again|before you pay again/

/** Each way in which the gateway's books have changed. A hold that was made moves no money. */
function movements({ gateway: before }: World, { gateway: after }: World): string[] {
  const moved = after.orders.flatMap(({ oid, net, held, captured }) => {
    const [was = { net: 0, held: 0 }] = where(before.orders, "oid", oid)
    if (net !== was.net) return `${dollars(net - was.net)} moved on ${oid}`
    return held < was.held && !captured ? `${oid} was voided` : []
  })
  const terms = (bill?: Json) => (bill?.state === "active" ? `${bill.cents} ${bill.last4}` : "")
  const changed = after.bills.filter(
    (bill) => terms(bill) !== terms(where(before.bills, "oid", bill.oid)[0]),
  )
  return [...moved, ...changed.map(({ oid }) => `the bill ${oid} changed`)]
}

export const errorsMoveNothing: Check = function* ({ name, replies, before, after }) {
  const explaining = replies.filter((reply) => !isError(reply) || ADMITS.test(wordsOf(reply)))
  if (replies.length && !explaining.length) {
    for (const movement of movements(before, after))
      yield `The reply was an error, but ${movement}.`
  }
  const fresh = where(after.gateway.calls.slice(before.gateway.calls.length), "approved", true)
  const credits = where(fresh, "ordertype", "CREDIT").length
  if (name === "refund" && credits > explaining.length) {
    yield `${credits} Credits were made for ${explaining.length} refunds.`
  }
}

const totalOf = ({ owed, transactions }: Json): number => owed + centsOf(sum(transactions))

export const nobodyPaysTwice: Check = function* ({ before, after, replies }) {
  if (after.cart?.orders.length > 1) yield "The cart has two orders."
  const fresh = chargesOf(after).filter(
    ({ initial, order }) => order && !where(before.ledger, "id", initial.id).length,
  )
  for (const [now, charges] of Map.groupBy(fresh, ({ order }) => order)) {
    const [order] = where(before.orders, "id", now.id)
    if (!order || isListed(before, order)) continue
    const holds = chargesOf(before).filter(
      (charge) => charge.order === order && !charge.payment.canceled_at,
    )
    // One click may correct a draft's tax, and another that names no total then pays the new one.
    const isRetaxed = replies.some((reply) => /changed with the sales tax/.test(wordsOf(reply)))
    const growth = isRetaxed ? totalOf(now) - totalOf(order) : 0
    const room = order.owed + growth - sum(holds, "held")
    const asked = sum(
      charges.map(({ initial }) => initial),
      "amount_cents",
    )
    if (asked > room + 1) yield `${dollars(asked)} was asked for where ${dollars(room)} was open.`
  }
}
