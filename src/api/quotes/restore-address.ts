import type { MedusaRequestHandler } from "@medusajs/framework/http"
import type { MedusaContainer } from "@medusajs/framework/types"
import { Modules } from "@medusajs/framework/utils"
import { messageOf } from "../../errors"
import { holdReply } from "../../internals"
import { isProblemCode, taxServicesOf } from "../../quotes"

const ADDRESSES = ["shipping_address", "billing_address"] as const
type AddressName = (typeof ADDRESSES)[number]

type AddressChange = Partial<Record<AddressName | "region_id", unknown>> | undefined

/** Medusa's types offer `shipping_address_id` for this, but its updates ignore that. */
type AddressLinks = Partial<Record<AddressName, { id: string } | null>>

interface AddressOwners {
  list(container: MedusaContainer, id: string): Promise<object[]>
  update(container: MedusaContainer, id: string, links: AddressLinks): Promise<unknown>
}

const SELECT = { select: ["id", ...ADDRESSES.map((name) => `${name}_id`)] }

export const restoreCartAddress = restoringAddress({
  list: (container, id) => container.resolve(Modules.CART).listCarts({ id }, SELECT),
  update: (container, id, links) => container.resolve(Modules.CART).updateCarts(id, links),
})

export const restoreOrderAddress = restoringAddress({
  list: (container, id) => container.resolve(Modules.ORDER).listOrders({ id }, SELECT),
  update: (container, id, links) =>
    container.resolve(Modules.ORDER).updateOrders(id, links as object),
})

/**
 * When a provider refuses a change of address, Medusa 2.23 rolls back the tax and the shipping
 * price but keeps the new address. Sent to a cart again, it is no change, and is never priced.
 */
function restoringAddress(owners: AddressOwners): MedusaRequestHandler<AddressChange> {
  return async (req, res, next) => {
    const { shipping_address, billing_address, region_id } = req.body ?? {}
    const isMoving = shipping_address || billing_address || region_id
    if (!isMoving) return next()
    const id = req.params.id as string
    const [owner]: Partial<Record<`${AddressName}_id`, string | null>>[] = await owners.list(
      req.scope,
      id,
    )
    if (!owner) return next()

    const links = ADDRESSES.map((name) => [
      name,
      owner[`${name}_id`] ? { id: owner[`${name}_id`] } : null,
    ])
    const reply = await holdReply(res, next)
    if (isProblemCode((reply.body as { code?: unknown } | undefined)?.code)) {
      await owners.update(req.scope, id, Object.fromEntries(links)).catch((error: unknown) => {
        const { logger } = taxServicesOf(req.scope)
        logger.warn(`First Data could not restore the address of ${id}: ${messageOf(error)}`)
      })
    }
    reply.send()
  }
}
