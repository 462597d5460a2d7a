import type { IncomingHttpHeaders } from "node:http"
import type { Account } from "../account"
import type { Received } from "../books"
import { isProcessed, type Fault } from "../faults"
import type { Caller, Gateway } from "../gateway"
import { DAY_MS } from "./charge"
import { captureCharge, createCharge, declined, refundCharge, returnOrder } from "./money-calls"
import type { Body } from "./money-calls"
import { invalid, notProcessed, Refusal, replyOf, type Reply } from "./refusal"
import { createToken } from "./tokens"
import { listCharges, listRefunds, readCharge, readRefund } from "./views"

export type Request = { method: string; url: URL; headers: IncomingHttpHeaders; body: Body }

/** `ordertype` is the call's name in faults and, for a money call, in `GET /transactions`. */
type Call = { ordertype: string; chargeId?: string; run(forceDecline: boolean): object }

/** Applies the fault that waits for a request, books it, and answers. */
export function receive(gateway: Gateway, request: Request, caller: Caller): void {
  const { account } = gateway
  const { books } = account
  const call = route(account, request)
  const movesMoney = call.ordertype !== "LOOKUP" && call.ordertype !== "TOKEN"
  const fault = gateway.takeFault(call.ordertype, { onlyByName: !movesMoney })
  const index = books.received.length

  const list = (reply?: Reply): void => {
    if (movesMoney) books.save({ received: asReceived(call, request.body, reply), index })
    books.commit()
  }
  const process = (): Reply => {
    const reply = replayOrRun(account, request, call, fault?.kind === "decline")
    list(reply)
    return reply
  }
  const answer = ({ status, body }: Reply): void =>
    gateway.send(caller, status, JSON.stringify(body))

  const reply = isProcessed(fault) ? process() : undefined
  if (!reply) list()
  if (fault?.kind === "error") answer(errorReply(fault))
  else gateway.deliver(caller, fault, () => answer(reply ?? process()))
}

function route(account: Account, { method, url, headers, body }: Request): Call {
  const [, id = ""] = /^\/v1\/\w+\/([^/]+)/.exec(url.pathname) ?? []
  const path = url.pathname.replace(/^(\/v1\/\w+\/)[^/]+/, "$1:id").replace(/\/$/, "")
  const lookup = (run: () => object): Call => ({ ordertype: "LOOKUP", run })
  const need = (header: string): void => {
    if (!headers[header]) throw invalid(`The header ${header} is required.`)
  }
  const followUp = (ordertype: string, chargeId: string, run: () => object): Call => ({
    ordertype,
    chargeId,
    run(forceDecline) {
      if (forceDecline) throw declined(chargeId)
      return run()
    },
  })

  switch (`${method} ${path}`) {
    case "POST /v1/tokens":
      return { ordertype: "TOKEN", run: () => createToken(account.books, body.card) }
    case "POST /v1/charges":
      return {
        ordertype: body.capture === false ? "PREAUTH" : "SALE",
        run(forceDecline) {
          need("x-forwarded-for")
          need("idempotency-key")
          return createCharge(account, body, forceDecline)
        },
      }
    case "POST /v1/charges/:id/capture":
      return followUp("POSTAUTH", id, () => {
        need("x-forwarded-for")
        return captureCharge(account, id, body.amount)
      })
    case "POST /v1/refunds":
      return followUp(body.amount === undefined ? "VOID" : "CREDIT", String(body.charge), () =>
        refundCharge(account, body.charge, body.amount),
      )
    case "POST /v1/orders/:id/returns":
      return followUp("CREDIT", id, () => returnOrder(account, id))
    case "GET /v1/charges":
      return lookup(() => listCharges(account, url.searchParams))
    case "GET /v1/charges/:id":
      return lookup(() => readCharge(account, id))
    case "GET /v1/refunds":
      return lookup(() => listRefunds(account, url.searchParams))
    case "GET /v1/refunds/:id":
      return lookup(() => readRefund(account, id))
    default:
      return lookup(() => {
        throw notProcessed("Not Found", 404)
      })
  }
}

function replayOrRun(account: Account, request: Request, call: Call, decline: boolean): Reply {
  const { books, behaviour } = account
  const key = request.headers["idempotency-key"]
  const honoured = {
    none: [],
    charges: ["SALE", "PREAUTH"],
    all: ["SALE", "PREAUTH", "POSTAUTH", "CREDIT", "VOID"],
  }[behaviour.cloverIdempotency] as string[]
  const run = (): Reply => replyOf(() => call.run(decline))
  if (typeof key !== "string" || !honoured.includes(call.ordertype)) return run()

  const stored = books.replays.get(key)
  if (stored && books.now() - stored.at < DAY_MS) return { ...stored.reply, isReplay: true }
  const reply = run()
  books.save({ replay: { key, at: books.now(), reply } })
  return reply
}

function asReceived(call: Call, { amount }: Body, reply?: Reply): Received {
  const body: { id?: string; status?: string; error?: { charge?: string } } = reply?.body ?? {}
  return {
    gateway: "clover",
    ordertype: call.ordertype,
    oid: call.chargeId ?? body.id ?? body.error?.charge ?? null,
    chargetotal: typeof amount === "number" ? (amount / 100).toFixed(2) : null,
    // A replay moves no money, so it must not count as a second approval.
    approved: reply?.status === 200 && body.status !== "failed" && !reply.isReplay,
  }
}

/** The fault's text is the error's code. */
function errorReply({ text: code, message = code }: Fault & { kind: "error" }): Reply {
  const status = { card_declined: 402, rate_limit: 429 }[code] ?? 400
  return new Refusal(status, { code, message }).reply
}
