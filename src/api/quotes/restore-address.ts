import type { MedusaNextFunction, MedusaRequest, MedusaResponse } from "@medusajs/framework/http"
import type { MedusaContainer } from "@medusajs/framework/types"
import { ContainerRegistrationKeys, Modules } from "@medusajs/framework/utils"
import { messageOf } from "../../framework"
import { isProblemCode } from "../../quotes"

type Middleware = (
  req: MedusaRequest<{ shipping_address?: unknown; region_id?: unknown } | undefined>,
  res: MedusaResponse,
  next: MedusaNextFunction,
) => Promise<void>

/** Medusa's types offer `shipping_address_id` for this, but its updates ignore that. */
type AddressLink = { shipping_address: { id: string } | null }

interface AddressOwners {
  list(container: MedusaContainer, id: string): Promise<object[]>
  update(container: MedusaContainer, id: string, link: AddressLink): Promise<unknown>
}

const SELECT = { select: ["id", "shipping_address_id"] }

export const restoreCartAddress = restoringAddress({
  list: (container, id) => container.resolve(Modules.CART).listCarts({ id }, SELECT),
  update: (container, id, link) => container.resolve(Modules.CART).updateCarts(id, link),
})

export const restoreDraftOrderAddress = restoringAddress({
  list: (container, id) => container.resolve(Modules.ORDER).listOrders({ id }, SELECT),
  update: (container, id, link) =>
    container.resolve(Modules.ORDER).updateOrders(id, link as object),
})

/** Puts the shipping address back when the new one could not be priced or taxed. */
function restoringAddress(owners: AddressOwners): Middleware {
  return async (req, res, next) => {
    if (!req.body?.shipping_address && !req.body?.region_id) return next()
    const id = req.params.id as string
    const [owner]: { shipping_address_id?: string | null }[] = await owners.list(req.scope, id)
    if (!owner) return next()
    const before = owner.shipping_address_id ? { id: owner.shipping_address_id } : null

    // An app has one error handler, and it is the store's. So watch for the error's reply instead.
    const reply = res.json.bind(res)
    res.json = (body) => {
      if (!isProblemCode((body as { code?: unknown } | undefined)?.code)) return reply(body)
      void owners
        .update(req.scope, id, { shipping_address: before })
        .catch((error: unknown) => {
          const logger = req.scope.resolve(ContainerRegistrationKeys.LOGGER)
          logger.warn(`First Data could not restore the address of ${id}: ${messageOf(error)}`)
        })
        .then(() => reply(body))
      return res
    }
    next()
  }
}
