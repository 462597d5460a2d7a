import { finished } from "node:stream"
import type { MedusaNextFunction, MedusaResponse } from "@medusajs/framework/http"

/** A reply that its route has finished with, and that has not left yet. */
export interface HeldReply {
  /** Its JSON, if it has any. */
  body?: { message?: unknown }
  send(): void
}

/**
 * Lets a middleware wait for the rest of its route, and act before the client hears of it. Medusa's
 * routes and its error handler end with one call of `json` or `end`.
 */
export function holdReply(res: MedusaResponse, next: MedusaNextFunction): Promise<HeldReply> {
  const { json, end } = res
  return new Promise((resolve) => {
    const hold = (reply: HeldReply): MedusaResponse => {
      resolve(reply)
      return Object.assign(res, { json, end })
    }
    res.json = (body) => hold({ body: body as HeldReply["body"], send: () => res.json(body) })
    res.end = (...args: unknown[]) => hold({ send: () => Reflect.apply(end, res, args) })
    next()
  })
}

/** Aborts once the reply has left, or the client has gone. */
export function endOf(res: MedusaResponse): AbortSignal {
  const end = new AbortController()
  finished(res, () => end.abort())
  return end.signal
}
