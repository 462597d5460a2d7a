import type { MedusaContainer } from "@medusajs/framework/types"
import { errors, messageOf, SetupError } from "../../errors"
import { toCents } from "../../framework"
import type { Transaction } from "../../modules/first-data/models/transaction"
import { cents } from "../../money"
import { requireRightTax } from "../../quotes"
import { retryOnConflict, type NewCharge } from "../calls"
import {
  readMethods,
  readOrderIdOfCart,
  readPurchase,
  servicesOf,
  withLock,
  withPaymentRequest,
} from "../medusa"
import type { Services } from "../medusa"
import { blockOf, chargesOf, nextSequence, requireDollars, screenTender } from "../rules"
import type { PaymentRequest } from "../rules"
import {
  hasStraySubscription,
  requireAgreement,
  stopSubscriptions,
  withPlans,
  withSubscriptions,
} from "../subscriptions"
import { reportSetupError } from "./report-setup-error"
import { spendTender } from "./spend-tender"

// A cart with a plan and nothing to pay: a code, a gift card or store credit covers it. Medusa asks
// no provider about such a cart, so its card is verified and its subscriptions start beforehand.

/** Leaves Medusa time to complete the cart before the lock expires. */
const START_MS = 85_000

/** Not the cart's own lock, which Medusa takes meanwhile. */
export function freeCartLock(cartId: string): string {
  return `first-data:free-cart:${cartId}`
}

/** Starts a free cart's subscriptions, has Medusa complete it, and cancels them if it does not. */
export function completeFreeCart<Reply>(
  container: MedusaContainer,
  given: PaymentRequest,
  complete: () => Promise<Reply>,
): Promise<Reply> {
  const services = servicesOf(container)
  return withLock(services, freeCartLock(given.payableId), async () => {
    try {
      const isPlaced = await readOrderIdOfCart(services, given.payableId)
      const request = isPlaced ? given : await subscribe(container, given)
      return await withPaymentRequest(services, request, complete)
    } catch (error) {
      throw error instanceof SetupError ? await reportSetupError(services, error) : error
    } finally {
      await fileOrStop(services, given)
    }
  })
}

async function subscribe(
  container: MedusaContainer,
  given: PaymentRequest,
): Promise<PaymentRequest> {
  const services = servicesOf(container)
  const finishBy = Date.now() + START_MS
  const cartId = given.payableId
  // A discount can hide a wrong rate, which the later payments would then have.
  await requireRightTax(services, { entity: "cart", id: cartId })
  const request = await withPlans(container, given, "free")
  if (!request.agreement) return request

  const [purchase, settings] = await Promise.all([
    readPurchase(services, "cart", cartId),
    services.first_data.settings.read(),
  ])
  const { tender, expectedTotal } = request
  const due = toCents(purchase.total)
  requireDollars(purchase.currency_code)
  if (due > 0 || expectedTotal) throw errors.totalChanged(due)
  const takesCards = (await readMethods(services, purchase.region_id)).includes("card")
  if (!tender?.card || !takesCards) throw errors.planNeedsCard()

  const payable = { cartId, scope: cartId, collectionId: null, orderId: null }
  const attempt = { request, payable, purchase, settings, finishBy }
  await withSubscriptions(services, attempt, () => verifyCard(services, { ...attempt, tender }))
  // Nothing has kept the cart from changing during those calls.
  const present = await readPurchase(services, "cart", cartId)
  await requireAgreement(services, { ...attempt, purchase: present })
  return request
}

/** The manual's Sale of $0.00, under the same limits and fraud rules as a payment. */
function verifyCard(
  services: Services,
  attempt: Omit<NewCharge, "amount" | "sessionId" | "consentText" | "sequence">,
): Promise<Transaction> {
  const { tender, request, payable, settings } = attempt
  return retryOnConflict(async () => {
    const rows = await services.first_data.ledger.read(payable.scope)
    const block = blockOf(chargesOf(rows))
    if (block) throw block === "wait" ? errors.paymentInFlight() : errors.unconfirmed()
    screenTender(tender, request.payer, rows, settings)
    return spendTender(services, {
      ...attempt,
      amount: cents(0),
      sessionId: null,
      consentText: null,
      sequence: nextSequence(rows),
    })
  })
}

/** Never throws: the reply has to leave, and the scheduled check does the same. */
async function fileOrStop(services: Services, request: PaymentRequest): Promise<void> {
  const { ledger } = services.first_data
  const cartId = request.payableId
  try {
    if (!hasStraySubscription(await ledger.read(cartId))) return
    const orderId = await readOrderIdOfCart(services, cartId)
    if (orderId) await ledger.setOrder(cartId, orderId)
    else await withPaymentRequest(services, request, () => stopSubscriptions(services, cartId))
  } catch (error) {
    services.logger.error(`First Data could not finish with ${cartId}: ${messageOf(error)}`)
  }
}
