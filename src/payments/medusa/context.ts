import { AsyncLocalStorage } from "node:async_hooks"
import { isolateSubscribers } from "../../internals"
import type { Charge, PaymentRequest } from "../rules"
import type { Services } from "./services"

/** What our own request knows, and Medusa has no way to pass to a provider. */
interface Context {
  request?: PaymentRequest
  /** The ledger scope for which Medusa's workflows run only to write down what has been done. */
  recording?: string
}

// Nothing here is ever serialized, and no other server needs it.
const storage = new AsyncLocalStorage<Context | undefined>()

async function within<T>(services: Services, context: Context, run: () => Promise<T>): Promise<T> {
  isolateSubscribers(services.event_bus, storage)
  try {
    return await storage.run(context, run)
  } finally {
    // Timers and sockets that were opened meanwhile keep the context, so it is emptied.
    context.request = context.recording = undefined
  }
}

export function withPaymentRequest<T>(
  services: Services,
  request: PaymentRequest,
  run: () => Promise<T>,
): Promise<T> {
  return within(services, { request }, run)
}

/** The current request, if it pays for one of these carts or payment collections. */
export function paymentRequestFor(...payableIds: (string | null)[]): PaymentRequest | undefined {
  const request = storage.getStore()?.request
  return request && payableIds.includes(request.payableId) ? request : undefined
}

/** Runs Medusa's workflows only to write down what the gateway has already done for a charge. */
export function withoutGateway<T>(
  services: Services,
  { opening }: Charge,
  run: () => Promise<T>,
): Promise<T> {
  return within(services, { recording: opening.scope }, run)
}

export function isGatewayAllowed(scope: string): boolean {
  return storage.getStore()?.recording !== scope
}
