import type {
  MedusaNextFunction,
  MedusaRequest,
  MedusaResponse,
  MiddlewareRoute,
} from "@medusajs/framework/http"
import { errors } from "../../errors"
import { readOne } from "../../framework"
import { requireCancelable, requireDeletable, requireNoRefund } from "../../payments/follow-ups"
import type { Precondition } from "../../payments/follow-ups"
import { readPayable, readPayment, servicesOf, tryLock, type Services } from "../../payments/medusa"
import { isOurProvider } from "../../payments/rules"
import { requireShippingOption } from "../../payments/subscriptions"
import { guardOrder } from "./guard-order"

type FindOrder = (services: Services, req: MedusaRequest) => Promise<unknown> | unknown

const inPath: FindOrder = (_, { params }) => params.id
const inBody: FindOrder = (_, { body, path }) =>
  path === "/" ? (body as { order_id?: unknown } | undefined)?.order_id : undefined

const ofChange =
  (entity: string): FindOrder =>
  async (services, { params: { id } }) =>
    (await readOne<{ order_id: string }>(services, entity, ["order_id"], { id }))?.order_id

const ofCollection: FindOrder = async (services, { params }) =>
  (await readPayable(services, String(params.id))).orderId

/** A store's own routes under an order are left alone: they may run workflows that take its lock. */
const MEDUSAS_OWN =
  /^\/($|(archive|cancel|complete|credit-lines|fulfillments|payment-sessions|transfer)(\/|$))/

/** Medusa's routes that change an order, by prefix, and how each names its order. */
const ORDER_ROUTES: Record<string, FindOrder> = {
  "/admin/orders/:id": (_, { params, path }) => MEDUSAS_OWN.test(path.toLowerCase()) && params.id,
  "/admin/draft-orders/:id": inPath,
  "/admin/order-edits": inBody,
  "/admin/order-edits/:id": inPath,
  "/admin/returns": inBody,
  "/admin/returns/:id": ofChange("return"),
  "/admin/claims": inBody,
  "/admin/claims/:id": ofChange("order_claim"),
  "/admin/exchanges": inBody,
  "/admin/exchanges/:id": ofChange("order_exchange"),
  "/admin/payment-collections/:id": ofCollection,
  // Even one that fails can leave its shipping on the order, with no event.
  "/store/returns": inBody,
}

/** By method, prefix and the rest of the path. Never the whole path, in which an id may be encoded. */
const PRECONDITIONS: Record<string, Precondition> = {
  "POST /admin/orders/:id/cancel": requireCancelable,
  "POST /admin/orders/:id/fulfillments": requireShippingOption,
  "DELETE /admin/draft-orders/:id": requireDeletable,
  "DELETE /admin/payment-collections/:id": requireNoRefund,
}

/** Any other order's route runs as it would without the plugin. */
async function hasOurMoney({ first_data }: Services, orderId: unknown): Promise<boolean> {
  const isId = typeof orderId === "string" && !orderId.includes("\0")
  return isId && (await first_data.ledger.ofOrder(orderId)).length > 0
}

function guarding(matcher: string, findOrder: FindOrder): MiddlewareRoute["middlewares"] {
  return [
    async (req: MedusaRequest, res: MedusaResponse, next: MedusaNextFunction) => {
      if (req.method !== "POST" && req.method !== "DELETE") return next()
      const services = servicesOf(req.scope)
      const id = await findOrder(services, req)
      if (!(await hasOurMoney(services, id))) return next()
      const route = `${req.method} ${matcher}${req.path.toLowerCase().replace(/\/$/, "")}`
      const reply = await guardOrder(req, res, next, String(id), PRECONDITIONS[route])
      reply.send()
    },
  ]
}

/**
 * When two captures or refunds of a payment overlap, Medusa books both on the order at the first
 * one's amount. The second is refused and not queued, because it is most likely a double click.
 */
async function guardPayment(
  req: MedusaRequest,
  res: MedusaResponse,
  next: MedusaNextFunction,
): Promise<void> {
  const services = servicesOf(req.scope)
  const payment = await readPayment(services, { id: String(req.params.id) })
  const { orderId } = payment ? await readPayable(services, payment.payment_collection_id) : {}
  if (!payment || !orderId || !(await hasOurMoney(services, orderId))) return next()
  const release = await tryLock(services, `first-data:payment:${payment.id}`)
  if (!release && isOurProvider(payment.provider_id)) throw errors.inProgress()
  const reply = await guardOrder(req, res, next, orderId).finally(release)
  reply.send()
}

export const orderRouteMiddlewares: MiddlewareRoute[] = [
  ...Object.entries(ORDER_ROUTES).map(([matcher, findOrder]) => ({
    matcher,
    middlewares: guarding(matcher, findOrder),
  })),
  { matcher: "/admin/payments/:id/capture", methods: ["POST"], middlewares: [guardPayment] },
  { matcher: "/admin/payments/:id/refund", methods: ["POST"], middlewares: [guardPayment] },
]
