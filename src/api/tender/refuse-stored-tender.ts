import type { MedusaNextFunction, MedusaRequest, MedusaResponse } from "@medusajs/framework/http"
import { looksLikeCardNumber } from "../../gateway"
import { invalid } from "../../payments/errors"
import { isOurProvider } from "../../payments/provider-ids"

/** Names that hold a secret whichever provider they are meant for. */
const ALWAYS = /^(firstdata|(card|cc)(number|num|no)|pan|cv[vc]2?|cvmvalue|track[12]?)$/
/** Names that other providers use for harmless things, such as a token under `card`. */
const FOR_OURS =
  /^(card|creditcard|check|number|code|securitycode|(routing|account|license)(number)?|ssn)$/

function holdsTender(body: unknown, isOurs: boolean): boolean {
  // A loop, because a body can be nested deeper than the stack.
  const pending: unknown[] = [body]
  while (pending.length) {
    const value = pending.pop()
    if (typeof value === "string" || typeof value === "number") {
      if (looksLikeCardNumber(String(value))) return true
    } else if (value && typeof value === "object") {
      for (const [key, inner] of Object.entries(value)) {
        const name = key.toLowerCase().replace(/[^a-z0-9]/g, "")
        if (ALWAYS.test(name) || (isOurs && FOR_OURS.test(name))) return true
        pending.push(key, inner)
      }
    }
  }
  return false
}

/** Medusa commits a session's data before it calls the provider, and shows it to any caller. */
export function refuseStoredTender(
  req: MedusaRequest,
  _res: MedusaResponse,
  next: MedusaNextFunction,
): void {
  const body = req.body as { provider_id?: unknown; data?: unknown }
  const isOurs = isOurProvider(body.provider_id)
  if (holdsTender(body, isOurs)) {
    req.body = {}
    throw invalid(
      "Card and bank details must not be sent as payment session data, because Medusa stores it. Send them as first_data in the body of POST /store/carts/:id/complete.",
      "tender_in_session",
    )
  }
  // Our providers read none of it, so whatever we failed to recognize is not stored either.
  if (isOurs) delete body.data
  next()
}
