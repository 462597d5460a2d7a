import { errors } from "../../errors"
import { readOrder, type Services } from "../medusa"
import { mayBeCharged, requireNoOpenChange } from "../rules"
import { readSnapshot } from "../sync"

export type Precondition = (services: Services, orderId: string, body?: unknown) => Promise<void>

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
