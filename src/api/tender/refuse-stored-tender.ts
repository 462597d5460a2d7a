import { unescape } from "node:querystring"
import type { MedusaRequest, MedusaRequestHandler } from "@medusajs/framework/http"
import { errors } from "../../errors"
import { looksLikeCardNumber } from "../../gateway"
import { readSession, servicesOf } from "../../payments/medusa"
import { isOurProvider } from "../../payments/rules"

const SECRET_NAMES =
  /^(firstdata|(card|cc)(number|num|no)|pan|cv[vc]2?|cvmvalue|track[12]?|card|creditcard|check|number|code|securitycode|(routing|account|license)(number)?|ssn)$/

function holdsTender(body: unknown): boolean {
  // A loop, because a body can be nested deeper than the stack.
  const pending: unknown[] = [body]
  while (pending.length) {
    const value = pending.pop()
    if (typeof value === "string" || typeof value === "number") {
      if (looksLikeCardNumber(String(value))) return true
    } else if (value && typeof value === "object") {
      for (const [key, inner] of Object.entries(value)) {
        const name = key.toLowerCase().replace(/[^a-z0-9]/g, "")
        if (SECRET_NAMES.test(name)) return true
        pending.push(key, inner)
      }
    }
  }
  return false
}

/** A new session's body names its provider. An update has the session's id in its path. */
async function isForOurProvider(req: MedusaRequest): Promise<boolean> {
  const [, encodedId] = req.path.split("/")
  if (!encodedId) return isOurProvider((req.body as { provider_id?: unknown })?.provider_id)
  // Our providers store nothing of an update, so an ordinary one is not worth a query.
  if (!holdsTender(req.body)) return false
  const session = await readSession(servicesOf(req.scope), unescape(encodedId))
  return isOurProvider(session?.provider_id)
}

/** Medusa commits a session's data before it calls the provider, and shows it to any caller. */
export const refuseStoredTender: MedusaRequestHandler = async (req, _res, next) => {
  if (!(await isForOurProvider(req))) return next()
  if (holdsTender(req.body)) {
    req.body = {}
    throw errors.tenderInSession()
  }
  // Our providers read none of it, so whatever we failed to recognize is not stored either.
  delete (req.body as { data?: unknown }).data
  next()
}
