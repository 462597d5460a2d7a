import { errors } from "../../errors"
import { readOrder, type Services } from "../medusa"
import { collectionOf, isOurProvider, mayBeCharged, requireNoOpenChange } from "../rules"
import { readSnapshot } from "../sync"

export type Precondition = (
  services: Services,
  orderId: string,
  request: { body: unknown; params: Record<string, unknown> },
) => Promise<void>

/** Medusa only logs what a provider says to a cancellation. */
export const requireCancelable: Precondition = async (services, id) =>
  requireNoOpenChange(await readOrder(services, id))

/** Medusa asks no provider about a deletion. */
export const requireDeletable: Precondition = async (services, id) => {
  const { charges } = await readSnapshot(services, id)
  if (charges.some(({ charge }) => mayBeCharged(charge))) {
    throw errors.draftIsPaid()
  }
}

/** A returned check's collection is unpaid again, and its refunds would be deleted with it. */
export const requireNoRefund: Precondition = async (services, id, { params }) => {
  const { payments = [] } = collectionOf(await readOrder(services, id), String(params.id)) ?? {}
  if (payments.some(({ provider_id, refunds }) => isOurProvider(provider_id) && refunds.length)) {
    throw errors.collectionHasRefund()
  }
}
