import { authenticate } from "@medusajs/framework/http"
import type { MedusaNextFunction, MedusaRequest, MedusaResponse } from "@medusajs/framework/http"
import { servicesOf } from "../../../../payments/medusa"
import { openLink } from "../../../../payments/subscriptions"

const requireLogin = authenticate("customer", ["session", "bearer"])
const linked = new WeakMap<MedusaRequest, string>()

/** Takes `Authorization: Link <token>` in place of a login. Loggers know to hide that header. */
export async function requireLoginOrLink(
  req: MedusaRequest,
  res: MedusaResponse,
  next: MedusaNextFunction,
): Promise<unknown> {
  const [, token] = /^Link +(.*)$/i.exec(req.headers.authorization ?? "") ?? []
  if (token === undefined) return requireLogin(req, res, next)
  linked.set(req, await openLink(servicesOf(req.scope), token))
  return next()
}

/** The one subscription that this request may touch, if it came by a link. */
export function linkedSubscriptionId(req: MedusaRequest): string | undefined {
  return linked.get(req)
}
