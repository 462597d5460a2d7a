import type {
  MedusaNextFunction,
  MedusaRequest,
  MedusaResponse,
  MiddlewareRoute,
} from "@medusajs/framework/http"
import { refused } from "../payments/errors"
import { tryLock } from "../payments/lock"
import { readOne } from "../payments/medusa/read"
import { isOurProvider } from "../payments/provider-ids"
import { IN_PROGRESS } from "../payments/rules/follow-up"
import { servicesOf } from "../payments/services"

/**
 * When two captures or refunds of a payment overlap, Medusa books both on the order at the first
 * one's amount. The second is refused and not queued, because it is most likely a double click.
 */
async function oneAtATime(
  req: MedusaRequest,
  res: MedusaResponse,
  next: MedusaNextFunction,
): Promise<void> {
  const services = servicesOf(req.scope)
  const id = String(req.params.id)
  const payment = await readOne<{ provider_id: string }>(services, "payment", ["provider_id"], {
    id,
  })
  if (!isOurProvider(payment?.provider_id)) return next()
  const release = await tryLock(services, `first-data:payment:${id}`)
  if (!release) throw refused(IN_PROGRESS.message, IN_PROGRESS.code)

  // Before the reply and not after it, or the client's next request could find the lock taken.
  const end = res.end.bind(res) as (...args: unknown[]) => void
  res.end = (...args: unknown[]) => {
    void release().then(() => end(...args))
    return res
  }
  next()
}

export const oneAtATimeMiddlewares: MiddlewareRoute[] = ["capture", "refund"].map((action) => ({
  matcher: `/admin/payments/:id/${action}`,
  methods: ["POST"],
  middlewares: [oneAtATime],
}))
