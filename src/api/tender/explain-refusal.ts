import type { MedusaResponse } from "@medusajs/framework/http"
import type { MedusaContainer } from "@medusajs/framework/types"
import type { MedusaError } from "@medusajs/framework/utils"
import { updateCartWorkflow } from "@medusajs/medusa/core-flows"
import { errors, messageOf } from "../../errors"
import { pick, readOne, toCents, under } from "../../framework"
import { completionRefusalIn, type CompletionRefusal, type HeldReply } from "../../internals"
import { readPurchase, readSessionsOfCart, servicesOf, type Services } from "../../payments/medusa"
import { chargesOf, isOurProvider, mayBeCharged } from "../../payments/rules"
import type { PaymentRequest } from "../../payments/rules"

/** Puts a code and a shopper's words in place of Medusa's, which are for developers. */
export async function explainRefusal(
  container: MedusaContainer,
  request: PaymentRequest,
  res: MedusaResponse,
  { body }: HeldReply,
): Promise<void> {
  const refusal = completionRefusalIn(body?.message)
  if (!body || !refusal) return
  const services = servicesOf(container)
  const warn = (error: unknown): void =>
    services.logger.warn(`First Data could not explain a refused cart: ${messageOf(error)}`)
  try {
    if (!(await isOurs(services, request))) return
    if (refusal.cause === "promotion" || refusal.cause === "credit") {
      // Any update drops the discounts and gift cards that have ended, so that a retry can succeed.
      await updateCartWorkflow(container)
        .run({ input: { id: request.payableId } })
        .catch(warn)
    }
    const error = (await mayHavePaid(services, request.payableId))
      ? errors.unconfirmed()
      : await errorFor(services, request, refusal)
    if (!error) return
    Object.assign(body, pick(error, ["type", "code", "message"]))
    res.status(400)
  } catch (error) {
    warn(error)
  }
}

/** A free cart comes with the total that the shopper saw, and no tender. */
async function isOurs(services: Services, request: PaymentRequest): Promise<boolean> {
  if (request.tender) return true
  if (request.expectedTotal === undefined) return false
  const sessions = await readSessionsOfCart(services, request.payableId)
  return sessions.every(({ provider_id }) => isOurProvider(provider_id))
}

/** The words below say that nothing was charged, which an earlier attempt can make untrue. */
async function mayHavePaid({ first_data }: Services, cartId: string): Promise<boolean> {
  const charges = chargesOf(await first_data.ledger.read(cartId))
  return charges.some(mayBeCharged)
}

async function errorFor(
  services: Services,
  { payableId: cartId, expectedTotal }: PaymentRequest,
  { cause, subject }: CompletionRefusal,
): Promise<MedusaError | undefined> {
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
    case "credit":
      return errors.creditUnavailable()
    case "no_stock":
      return errors.outOfStock(await nameItem(services, cartId, subject))
    case "not_stocked":
      return errors.itemUnavailable(await nameItem(services, cartId, subject))
    case "crash": {
      const deleted = (await readOpenItems(services, cartId)).find(
        (item) => item.requires_shipping && item.variant_id && !item.variant,
      )
      return deleted && errors.itemUnavailable(`"${deleted.title}"`)
    }
    case "no_session": {
      // Medusa deletes a cart's sessions when its total changes.
      const due = toCents((await readPurchase(services, "cart", cartId)).total)
      return due === (expectedTotal ?? due) ? errors.sessionMissing() : errors.totalChanged(due)
    }
  }
}

interface CartItem {
  title: string
  requires_shipping: boolean
  variant_id: string | null
  variant?: { inventory_items?: { inventory_item_id: string }[] } | null
}

const ITEM_FIELDS = under("items", [
  "title",
  "requires_shipping",
  "variant_id",
  "variant.inventory_items.inventory_item_id",
])

/** None if the cart has become an order, which may have been paid for. */
async function readOpenItems(services: Services, id: string): Promise<CartItem[]> {
  const filter = { id, completed_at: null }
  return (await readOne<{ items: CartItem[] }>(services, "cart", ITEM_FIELDS, filter))?.items ?? []
}

async function nameItem(services: Services, cartId: string, stockId?: string): Promise<string> {
  const item = (await readOpenItems(services, cartId)).find(
    ({ variant_id, variant }) =>
      variant_id === stockId ||
      variant?.inventory_items?.some((each) => each.inventory_item_id === stockId),
  )
  return item ? `"${item.title}"` : "An item"
}
