import { STATUS_CODES } from "node:http"

export type Reply = { status: number; body: object; isReplay?: boolean }

/** A request that Clover turns down, with the reply that says so. */
export class Refusal extends Error {
  readonly reply: Reply

  constructor(status: number, error?: Record<string, string>) {
    super(error?.message)
    this.reply = { status, body: { message: `${status} ${STATUS_CODES[status]}`, error } }
  }
}

export function invalid(message: string, code = "invalid_request", status = 400): Refusal {
  return new Refusal(status, { type: "invalid_request_error", code, message })
}

export function notProcessed(message: string, status = 400): Refusal {
  return new Refusal(status, { code: "processing_error", message })
}

export function replyOf(handle: () => object): Reply {
  try {
    return { status: 200, body: handle() }
  } catch (error) {
    if (error instanceof Refusal) return error.reply
    throw error
  }
}
