import type { Account } from "./account"
import { askBank, readCard } from "./card"
import { newOrder, type Order } from "./order"
import { declined, duplicate, ERRORS } from "./refusals"
import { approval, type Reply } from "./reply"
import type { Request } from "./request"
import { chargeOf } from "./validation"

/** `oid` is the request's order id, or one that the gateway made up for it. */
export type Handler = (request: Request, account: Account, oid: string) => Reply

/** An order that is not yet in the books, under an id that is not in them either. */
export function openOrder({ books }: Account, oid: string, kind: Order["kind"]): Order {
  if (books.orders.has(oid)) throw declined(ERRORS.orderExists)
  return newOrder(oid, kind)
}

/** A Sale or a Preauth on a card. One for $0.00 validates the card. */
export const authorize: Handler = (request, account, oid) => {
  const { books, behaviour } = account
  const cents = chargeOf(request, 0)
  const order = openOrder(account, oid, "card")
  const card = readCard(request, books.now())
  const letters = askBank(card, request)
  if (!books.claimCharge(card.number, cents, behaviour.duplicateLockoutMinutes)) throw duplicate()

  const type = request.ordertype === "PREAUTH" ? "PREAUTH" : "SALE"
  if (type === "PREAUTH") order.held = cents
  return {
    ...approval(oid, books.enter(order, type, cents), books.nextReference(), letters),
    // 2 is the card networks' result for an authentication value that passed.
    authresponse: request.creditcard?.cavv ? "2" : "",
  }
}

/** A Forced Ticket, or a Credit with no earlier order. Neither asks the card's bank. */
export function enterDirectly(type: "POSTAUTH" | "CREDIT"): Handler {
  return (request, account, oid) => {
    const { books } = account
    const cents = chargeOf(request)
    const order = openOrder(account, oid, "card")
    readCard(request, books.now())
    return approval(oid, books.enter(order, type, cents), books.nextReference())
  }
}
