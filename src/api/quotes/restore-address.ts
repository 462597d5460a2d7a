import type { MedusaNextFunction, MedusaRequest, MedusaResponse } from "@medusajs/framework/http"
import { ContainerRegistrationKeys, Modules } from "@medusajs/framework/utils"
import { messageOf } from "../../payments/errors"
import { isProblemCode } from "../../quotes"

/** Gives a cart its shipping address back when the new one could not be priced or taxed. */
export async function restoreAddress(
  req: MedusaRequest<{ shipping_address?: unknown; region_id?: unknown } | undefined>,
  res: MedusaResponse,
  next: MedusaNextFunction,
): Promise<void> {
  if (!req.body?.shipping_address && !req.body?.region_id) return next()
  const carts = req.scope.resolve(Modules.CART)
  const [cart] = await carts.listCarts(
    { id: req.params.id as string },
    { select: ["id", "shipping_address_id"] },
  )
  if (!cart) return next()
  const id = (cart as { shipping_address_id?: string | null }).shipping_address_id
  // Medusa's types offer `shipping_address_id` for this, but its update ignores that.
  const before = { shipping_address: id ? { id } : null }

  // An app has one error handler, and it is the store's. So watch for the error's reply instead.
  const reply = res.json.bind(res)
  res.json = (body) => {
    if (!isProblemCode((body as { code?: unknown } | undefined)?.code)) return reply(body)
    void carts
      .updateCarts(cart.id, before)
      .catch((error: unknown) => {
        const logger = req.scope.resolve(ContainerRegistrationKeys.LOGGER)
        logger.warn(`First Data could not restore the address of ${cart.id}: ${messageOf(error)}`)
      })
      .then(() => reply(body))
    return res
  }
  next()
}
