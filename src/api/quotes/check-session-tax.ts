import type { MedusaRequestHandler } from "@medusajs/framework/http"
import { errors } from "../../errors"
import { readOne, under } from "../../framework"
import { isOurProvider } from "../../payments/rules"
import { taxServicesOf, TOTAL_CHANGED, type TaxSubject } from "../../quotes"
import { finishTax } from "../../workflows/update-tax"

interface NewSession {
  provider_id?: string
  data?: { confirm?: unknown }
}

interface SessionCollection {
  cart?: { id: string; region?: { payment_providers?: { id: string }[] } }
  order?: { id: string }
  payment_sessions: { status: string }[]
}

const COLLECTION_FIELDS = [
  "order.id",
  "payment_sessions.status",
  ...under("cart", ["id", "region.payment_providers.id"]),
]
const PAID_OR_PAYING = ["authorized", "captured", "pending_authorization"]

/**
 * Another provider may take the money as soon as it has a session, so this is the last moment to
 * correct the tax or to ask for an address. The session and the reply then have the right amount.
 */
export const checkSessionTax: MedusaRequestHandler<NewSession> = async (req, _res, next) => {
  const { provider_id, data } = req.body ?? {}
  if (isOurProvider(provider_id)) return next()
  const collection = await readOne<SessionCollection>(
    taxServicesOf(req.scope),
    "payment_collection",
    COLLECTION_FIELDS,
    { id: req.params.id },
  )
  const subject = collection && subjectOf(collection, provider_id)
  if (!subject) return next()

  const { hasNewTotal } = await finishTax(req.scope, subject)
  // With `confirm`, Stripe charges as it makes the session, before the shopper has seen that amount.
  if (hasNewTotal && data?.confirm) throw errors.quoteFailed(TOTAL_CHANGED)
  next()
}

/** Nothing where Medusa will refuse the request: the session that is there must then stay. */
function subjectOf(
  { cart, order, payment_sessions }: SessionCollection,
  providerId: string | undefined,
): TaxSubject | undefined {
  if (payment_sessions.some(({ status }) => PAID_OR_PAYING.includes(status))) return undefined
  if (order) return { entity: "order", id: order.id, before: "session" }
  const isOffered = cart?.region?.payment_providers?.some(({ id }) => id === providerId)
  return cart && isOffered ? { entity: "cart", id: cart.id, before: "session" } : undefined
}
