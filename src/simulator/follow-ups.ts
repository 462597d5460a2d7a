import { enterDirectly, type Handler } from "./new-orders"
import { holdHasLapsed, isSettled, liveEntries, nextTdate, totalOf } from "./order"
import { declined, ERRORS, unrecorded } from "./refusals"
import { approval } from "./reply"
import { chargeOf } from "./validation"

export const postauth: Handler = (request, account, oid) => {
  if (/^NEW\w/.test(request.transactiondetails?.reference_number ?? "")) {
    return enterDirectly("POSTAUTH")(request, account, oid)
  }
  const { books, behaviour } = account
  const cents = chargeOf(request)
  const order = books.orders.get(oid)
  if (order && liveEntries(order, "SALE", "POSTAUTH").length > 0) {
    throw unrecorded("alreadyCaptured", behaviour)
  }
  if (!order?.held) throw declined(ERRORS.noAuthorization)
  if (cents > order.held) throw unrecorded("exceedsAuthorized", behaviour)

  order.held = 0
  return approval(oid, books.enter(order, "POSTAUTH", cents), books.nextReference())
}

export const credit: Handler = (request, account, oid) => {
  const { books, behaviour } = account
  if (!behaviour.creditsEnabled) throw declined(ERRORS.creditsOff)
  if (!request.transactiondetails?.oid) return enterDirectly("CREDIT")(request, account, oid)

  const cents = chargeOf(request)
  const order = books.orders.get(oid)
  const captured = order ? totalOf(order, "SALE", "POSTAUTH") : 0
  if (!order || captured === 0) throw declined(ERRORS.nothingToCredit)
  if (order.kind === "check" && !behaviour.creditChecks) throw unrecorded("checkCredit", behaviour)
  if (cents > captured - totalOf(order, "CREDIT")) throw unrecorded("exceedsCaptured", behaviour)
  return approval(oid, books.enter(order, "CREDIT", cents), books.nextReference())
}

/** Voids the transaction that `tdate` names, or else the order's latest that still stands. */
export const voidEntry: Handler = (request, { books, behaviour }, oid) => {
  const order = books.orders.get(oid)
  const tdate = request.transactiondetails?.tdate
  const named = order?.entries.filter((each) => !tdate || each.tdate === Number(tdate)) ?? []
  const entry = named.findLast((each) => !each.voided) ?? named.at(-1)
  if (!order || !entry) throw declined(ERRORS.nothingToVoid)

  const isCheck = order.kind === "check" && entry.type === "SALE"
  const asksForCheck = request.telecheck?.void === "1"
  if (isCheck ? !asksForCheck : asksForCheck && order.kind === "card") {
    throw declined(ERRORS.nothingToVoid)
  }
  if (entry.voided) throw unrecorded("alreadyVoided", behaviour)
  if (isSettled(entry, books.openBatch)) {
    throw isCheck
      ? declined("32017 CheckErr: Check sent for processing")
      : unrecorded("alreadySettled", behaviour)
  }

  if (entry.type === "PREAUTH") {
    if (liveEntries(order, "POSTAUTH").length > 0) throw unrecorded("alreadyCaptured", behaviour)
    const isGone = entry.cents > 0 && order.held === 0
    if (isGone || !behaviour.voidPreauth) throw declined(ERRORS.nothingToVoid)
    order.held = 0
  } else if (entry.type !== "CREDIT") {
    // Otherwise the shopper would be given back more than was taken.
    if (totalOf(order, "SALE", "POSTAUTH") - entry.cents < totalOf(order, "CREDIT")) {
      throw unrecorded("hasCredits", behaviour)
    }
    const hadHold = liveEntries(order, "PREAUTH").length > 0 && !holdHasLapsed(order, books.now())
    if (hadHold && behaviour.voidPostauthRestoresHold) order.held = entry.cents
  }

  entry.voided = true
  const reply = approval(oid, nextTdate(order, books.now()), books.nextReference())
  books.save({ order })
  return reply
}
