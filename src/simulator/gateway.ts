import type { Account } from "./account"
import { isCheck } from "./checks"
import { isProcessed, type Fault } from "./faults"
import { processRequest } from "./process-request"
import { writeReply, type Reply } from "./reply"
import { keepLine } from "./report/lines"
import { parseRequest, withoutSecrets, type Request } from "./request"

/** The client's end of one request. It may have gone, and then both calls do nothing. */
export type Caller = { send(status: number, body: string): void; drop(): void }

const KEPT_REQUESTS = 1000
const GARBAGE = "<html><body>\u0001\u0002 upstream said: <r_app"

/** Takes each request in: lists it, applies the fault that waits for it, and answers. */
export class Gateway {
  faults: Fault[] = []
  requests: object[] = []
  private stalled: { caller: Caller; resume(): void }[] = []

  constructor(readonly account: Account) {}

  receive(body: Buffer, caller: Caller): void {
    const { books } = this.account
    const request = parseRequest(body)
    const fault = this.takeFault(request?.ordertype)
    const index = books.received.length
    if (request) this.requests.push(withoutSecrets(request))
    if (this.requests.length > KEPT_REQUESTS) this.requests.shift()

    const process = (): Reply => {
      const reply = processRequest(request, this.account, fault?.kind === "decline")
      keepLine(books, request, reply)
      this.list(index, request, reply)
      return reply
    }
    const answer = (reply: Reply): void =>
      this.send(caller, 200, writeReply(reply, books.now(), Boolean(request && isCheck(request))))

    const reply = isProcessed(fault) ? process() : undefined
    if (!reply) this.list(index, request, {})

    if (fault?.kind !== "error")
      return this.deliver(caller, fault, () => answer(reply ?? process()))
    const ordernum = request?.transactiondetails?.oid
    answer({ error: fault.text, message: fault.message, ordernum, approved: "DECLINED" })
  }

  /** Answers, unless the fault loses, spoils or delays the answer. */
  deliver(caller: Caller, fault: Fault | undefined, answer: () => void): void {
    switch (fault?.kind) {
      case "drop-before":
      case "drop-after":
        return caller.drop()
      case "garbage":
        return this.send(caller, 200, GARBAGE)
      case "http-500":
        return this.send(caller, 500, "Internal Server Error")
      case "stall":
        this.stalled.push({ caller, resume: answer })
        return
      default:
        return answer()
    }
  }

  /** Lets the stalled requests go on, oldest first, and gives their number. */
  release(): number {
    const stalled = this.stalled.splice(0)
    stalled.forEach((each) => each.resume())
    return stalled.length
  }

  reset(): void {
    this.stalled.splice(0).forEach(({ caller }) => caller.drop())
    this.faults = []
    this.requests = []
    this.account.books.reset()
  }

  takeFault(call: string | undefined, { onlyByName = false } = {}): Fault | undefined {
    const index = this.faults.findIndex(({ ordertype }) =>
      ordertype ? ordertype === call : !onlyByName,
    )
    return index < 0 ? undefined : this.faults.splice(index, 1)[0]
  }

  /** Also commits, so that the books are on disk before any reply leaves. */
  private list(index: number, request: Request | undefined, reply: Reply): void {
    const received = {
      ordertype: request?.ordertype ?? "",
      oid: request?.transactiondetails?.oid ?? reply.ordernum ?? null,
      chargetotal: request?.payment?.chargetotal ?? null,
      approved: Object.keys(reply).length > 0 && !reply.error,
    }
    this.account.books.save({ received, index })
    this.account.books.commit()
  }

  send(caller: Caller, status: number, body: string): void {
    const { latencyMs } = this.account.behaviour
    if (latencyMs === 0) caller.send(status, body)
    else setTimeout(() => caller.send(status, body), latencyMs).unref()
  }
}
