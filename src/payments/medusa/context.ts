import { AsyncLocalStorage } from "node:async_hooks"
import { isolateSubscribers } from "../../internals"
import type { Charge, OrderSnapshot, PaymentRequest } from "../rules"
import type { Services } from "./services"

/** What our own request knows, and Medusa has no way to pass to a provider. */
interface Context {
  request?: PaymentRequest
  /** The ledger scope for which Medusa's workflows run only to write down what has been done. */
  recording?: string
  /** The order whose lock is held, and which will be synced before that is released. */
  lockedOrderId?: string
  /** What the caller of a capture has just read, so that the provider need not read it again. */
  snapshot?: OrderSnapshot
}

// Nothing here is ever serialized, and no other server needs it.
const storage = new AsyncLocalStorage<Context | undefined>()

export async function withContext<T>(
  services: Services,
  values: Context,
  run: () => Promise<T>,
): Promise<T> {
  isolateSubscribers(services.event_bus, storage)
  const context = { lockedOrderId: storage.getStore()?.lockedOrderId, ...values }
  try {
    return await storage.run(context, run)
  } finally {
    // Timers and sockets that were opened meanwhile keep the context, so it is emptied.
    for (const key of Object.keys(context)) delete context[key as keyof Context]
  }
}

export function withPaymentRequest<T>(
  services: Services,
  request: PaymentRequest,
  run: () => Promise<T>,
): Promise<T> {
  return withContext(services, { request }, run)
}

/** The current request, if it pays for one of these carts or payment collections. */
export function paymentRequestFor(...payableIds: (string | null)[]): PaymentRequest | undefined {
  const request = storage.getStore()?.request
  return request && payableIds.includes(request.payableId) ? request : undefined
}

/** Runs Medusa's workflows only to write down what the gateway has already done for a charge. */
export function withoutGateway<T>(
  services: Services,
  { initial }: Charge,
  run: () => Promise<T>,
): Promise<T> {
  return withContext(services, { recording: initial.scope }, run)
}

export function isGatewayAllowed(scope: string): boolean {
  return storage.getStore()?.recording !== scope
}

export function willBeSynced(orderId: string | null): boolean {
  return orderId === storage.getStore()?.lockedOrderId
}

/** Gives the caller's snapshot once: a second attempt has to read what changed. */
export function takeSnapshot(): OrderSnapshot | undefined {
  const context = storage.getStore() ?? {}
  const { snapshot } = context
  delete context.snapshot
  return snapshot
}
