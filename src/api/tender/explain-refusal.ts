import type { MedusaContainer } from "@medusajs/framework/types"
import type { MedusaError } from "@medusajs/framework/utils"
import { updateCartWorkflow } from "@medusajs/medusa/core-flows"
import { errors, messageOf } from "../../errors"
import { pick, readOne, toCents, under } from "../../framework"
import { completionRefusalIn, type CompletionRefusal, type HeldReply } from "../../internals"
import { readPurchase, readSessionsOfCart, servicesOf, type Services } from "../../payments/medusa"
import { isOurProvider, type PaymentRequest } from "../../payments/rules"

/** Puts a code and a shopper's words in place of Medusa's, which are for developers. */
export async function explainRefusal(
  container: MedusaContainer,
  request: PaymentRequest,
  { body }: HeldReply,
): Promise<void> {
  const refusal = completionRefusalIn(body?.message)
  if (!body || !refusal) return
  const services = servicesOf(container)
  try {
    if (!(await isOurs(services, request))) return
    if (refusal.cause === "promotion") {
      // Any update drops the discounts that no longer apply, so that the next attempt can succeed.
      await updateCartWorkflow(container).run({ input: { id: request.payableId } })
    }
    Object.assign(body, pick(await errorFor(services, request, refusal), ["code", "message"]))
  } catch (error) {
    services.logger.warn(`First Data could not explain a refused cart: ${messageOf(error)}`)
  }
}

/** A free cart comes with the total that the shopper saw, and no tender. */
async function isOurs(services: Services, request: PaymentRequest): Promise<boolean> {
  if (request.tender) return true
  if (request.expectedTotal === undefined) return false
  const sessions = await readSessionsOfCart(services, request.payableId)
  return sessions.every(({ provider_id }) => isOurProvider(provider_id))
}

async function errorFor(
  services: Services,
  { payableId: cartId, expectedTotal }: PaymentRequest,
  { cause, subject }: CompletionRefusal,
): Promise<MedusaError> {
  switch (cause) {
    case "empty":
      return errors.cartEmpty()
    case "provider_disabled":
      return errors.methodUnavailable()
    case "no_shipping":
      return errors.shippingRequired()
    case "no_country":
      return errors.countryRequired()
    case "promotion":
      return errors.promotionEnded()
    case "no_stock":
      return errors.outOfStock(await nameItem(services, cartId, subject))
    case "not_stocked":
      return errors.itemUnavailable(await nameItem(services, cartId, subject))
    case "no_session": {
      // Medusa deletes a cart's sessions when its total changes.
      const due = toCents((await readPurchase(services, "cart", cartId)).total)
      return due === (expectedTotal ?? due) ? errors.sessionMissing() : errors.totalChanged(due)
    }
  }
}

interface StockedItem {
  title: string
  variant_id: string | null
  variant?: { inventory_items?: { inventory_item_id: string }[] } | null
}

async function nameItem(services: Services, id: string, stockId?: string): Promise<string> {
  const fields = ["title", "variant_id", "variant.inventory_items.inventory_item_id"]
  const cart = await readOne<{ items: StockedItem[] }>(services, "cart", under("items", fields), {
    id,
  })
  const item = cart?.items.find(
    ({ variant_id, variant }) =>
      variant_id === stockId ||
      variant?.inventory_items?.some((each) => each.inventory_item_id === stockId),
  )
  return item ? `"${item.title}"` : "An item"
}
