import { randomUUID } from "node:crypto"
import type { Account } from "./account"
import { calcshipping, calctax } from "./calculations"
import { readCard } from "./card"
import { checkSale, DECLINE_NOTICE, isCheck } from "./checks"
import { credit, postauth, voidEntry } from "./follow-ups"
import { authorize, type Handler } from "./new-orders"
import { newOrder } from "./order"
import { inWords } from "./pacific-time"
import { periodic } from "./periodic"
import { bankDecline, declined, duplicate, ERRORS, invalid, Refusal } from "./refusals"
import type { Reply } from "./reply"
import type { Request } from "./request"
import { chargeOf, checkFields } from "./validation"

const HANDLERS: Partial<Record<string, Handler>> = {
  SALE: authorize,
  PREAUTH: authorize,
  POSTAUTH: postauth,
  CREDIT: credit,
  VOID: voidEntry,
  CALCSHIPPING: calcshipping,
  CALCTAX: calctax,
}

/** Answers a request as the gateway does, and books it. */
export function processRequest(
  request: Request | undefined,
  account: Account,
  forceDecline = false,
): Reply {
  if (!request) return { error: ERRORS.xml }
  const { books, behaviour, storeNumber } = account
  if (request.merchantinfo?.configfile !== storeNumber) return { error: ERRORS.store }

  const sentOid = request.transactiondetails?.oid
  const oid = sentOid ?? randomUUID().toUpperCase()
  try {
    checkFields(request, behaviour)
    const handler = handlerFor(request)
    if (forceDecline) throw isCheck(request) ? declined(DECLINE_NOTICE, "DECLINED") : bankDecline()
    return handler(request, account, oid)
  } catch (error) {
    if (!(error instanceof Refusal)) throw error
    if (!error.reply.approved) return { ordernum: sentOid, ...error.reply }

    // A decline uses up the order id.
    if (opensOrder(request) && modeOf(request) === "LIVE" && !books.orders.has(oid)) {
      books.save({ order: newOrder(oid, isCheck(request) ? "check" : "card") })
    }
    return { ordernum: oid, tdate: `${Math.floor(books.now() / 1000)}`, ...error.reply }
  }
}

function handlerFor(request: Request): Handler {
  const handler = HANDLERS[request.ordertype]
  if (!handler) throw invalid(ERRORS.ordertype)
  if (request.ordertype.startsWith("CALC")) return handler
  if (modeOf(request) !== "LIVE") return testMode
  if (isCheck(request)) return handler === authorize ? checkSale : handler
  return request.periodic ? periodic : handler
}

function modeOf({ orderoptions }: Request): string {
  return orderoptions?.result?.toUpperCase() ?? "LIVE"
}

function opensOrder({ ordertype, periodic }: Request): boolean {
  return HANDLERS[ordertype] === authorize && !/^(modify|cancel)$/i.test(periodic?.action ?? "")
}

/** Validates the request, then gives the answer that `result` asks for. It books nothing. */
const testMode: Handler = (request, { books }) => {
  if (isCheck(request)) throw invalid("LP-8996: Non-live TeleCheck transactions are not supported")
  if (opensOrder(request)) {
    chargeOf(request, 0)
    readCard(request, books.now())
  }
  switch (modeOf(request)) {
    case "GOOD":
      return {
        time: "",
        message: "This is a test transaction and will not show up in the Reports",
        tdate: inWords(books.now()),
        approved: "APPROVED",
      }
    case "DECLINE":
      throw bankDecline()
    case "DUPLICATE":
      throw duplicate()
    default:
      throw invalid(ERRORS.xml)
  }
}
