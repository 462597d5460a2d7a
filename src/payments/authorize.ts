import type { BigNumberInput } from "@medusajs/framework/types"
import type { Cents } from "../gateway"
import { SetupError } from "../modules/first-data/errors"
import type { Method, Transaction } from "../modules/first-data/models/transaction"
import type { CurrentSettings } from "../modules/first-data/settings/store"
import { money, toCents } from "./amounts"
import { thenReview } from "./attention/review"
import { readChargeOfSession } from "./charges"
import { invalid, notPaid, refused } from "./errors"
import { release, voidOrCredit } from "./give-back"
import { centsDueOn, readOrder } from "./medusa/order"
import { readPayable, readPurchase, type Payable, type Purchase } from "./medusa/purchase"
import { readAll } from "./medusa/read"
import { openCharge, UNCONFIRMED } from "./open-charge"
import { cardOf, paymentRequestFor, type PaymentRequest } from "./payment-request"
import { requireAgreement, startSchedules, stopSchedules } from "./recurring/checkout"
import { billsOf, isRunning } from "./rules/bill"
import { chargesOf, isLive, nextSequence, type Charge } from "./rules/charge"
import { dayOf } from "./rules/dates"
import { priorAttempts } from "./rules/prior-attempts"
import { consentTextOf, screenAmount, screenTender } from "./rules/screen"
import { decideAfresh, orOutdated, Outdated } from "./send"
import type { Services } from "./services"

/** Medusa's lock on the cart lasts 120 s, and its own steps need some of that. */
const ATTEMPT_MS = 108_000
const GIVE_BACK_TIMEOUT_MS = 10_000

interface Session {
  id: string
  amount: BigNumberInput
  currency_code: string
  payment_collection_id: string
}

interface Checkout {
  sessionId: string
  method: Method
  amount: Cents
  payable: Payable
  request: PaymentRequest | undefined
  settings: CurrentSettings
  finishBy: number
}

export function requireDollars(currencyCode: string): void {
  if (currencyCode.toLowerCase() === "usd") return
  throw invalid(
    `This payment method takes US dollars only, not ${currencyCode.toUpperCase()}. Choose another.`,
    "unsupported_currency",
  )
}

/** Returns the approval that pays for a session, or null when it is for less than half a cent. */
export async function authorize(
  services: Services,
  method: Method,
  sessionId: string,
): Promise<Transaction | null> {
  const finishBy = Date.now() + ATTEMPT_MS
  const select = ["id", "amount", "currency_code", "payment_collection_id"]
  const session: Session = await services.payment.retrievePaymentSession(sessionId, { select })
  requireDollars(session.currency_code)
  const amount = toCents(session.amount)
  if (amount <= 0) return null

  try {
    const [settings, payable, own] = await Promise.all([
      services.first_data.settings.read(),
      readPayable(services, session.payment_collection_id),
      readChargeOfSession(services, sessionId),
    ])
    const request = paymentRequestFor(payable.cartId, payable.collectionId)
    const checkout = { sessionId, method, amount, payable, request, settings, finishBy }
    const triedIds: string[] = []
    if (own && isLive(own) && request?.agreement) await readWhatIsDue(services, checkout)
    // Rebinding to the same session proves that nothing has released the approval meanwhile.
    const kept = own && isLive(own) && (await adopt(services, checkout, own))
    const opening = kept || (await decideAfresh(() => attempt(services, checkout, triedIds)))
    if (request) await startSchedules(services, { opening, request, settings, finishBy })
    if (opening.sequence > 1 && payable.orderId) {
      await services.first_data.ledger.setOrder(opening.scope, payable.orderId)
    }
    return opening
  } catch (error) {
    if (!(error instanceof SetupError)) throw error
    services.logger.error(`A ${method} payment was turned away. ${error.message}`)
    throw refused(
      `This store is not set up to take ${method} payments yet. You have not been charged. Contact the store, or pay another way.`,
      "not_configured",
    )
  }
}

function adopt(
  { first_data }: Services,
  { sessionId, payable }: Checkout,
  { opening }: Charge,
): Promise<Transaction | undefined> {
  return first_data.ledger.rebind(opening, {
    order_id: payable.orderId,
    payment_collection_id: payable.collectionId,
    payment_session_id: sessionId,
  })
}

async function attempt(
  services: Services,
  checkout: Checkout,
  triedIds: string[],
): Promise<Transaction> {
  const { amount, payable, request, settings } = checkout
  // The ledger, then the payments, then what is due: each read covers what the one before saw.
  const rows = await services.first_data.ledger.read(payable.scope)
  const charges = chargesOf(rows)
  const paidSessionIds = await readPaidSessionIds(services, charges)
  const tender = request?.tender ?? null
  const prior = priorAttempts(charges, {
    amount,
    tender,
    paidSessionIds,
    triedIds,
    now: new Date(),
  })

  switch (prior.do) {
    case "wait":
      throw notPaid(
        "Your payment is being processed. Wait a moment before you try again.",
        "in_progress",
      )
    case "block":
      throw notPaid(UNCONFIRMED, "unknown_outcome")
    case "adopt":
      await readWhatIsDue(services, checkout)
      return orOutdated(await adopt(services, checkout, prior.charge))
    case "give_back": {
      const charge = await release(services, prior.charge)
      triedIds.push(charge.opening.id)
      await thenReview(services, charge.opening.gateway_order_id, () =>
        voidOrCredit(services, charge, { timeoutMs: GIVE_BACK_TIMEOUT_MS }),
      )
      throw new Outdated()
    }
    case "charge": {
      if (!request || tender?.method !== checkout.method) throw missingTender(checkout.method)
      const purchase = await readWhatIsDue(services, checkout)
      if (
        request.agreement !== undefined &&
        billsOf(rows).some((bill) => isRunning(bill, dayOf(new Date())))
      ) {
        // An earlier attempt left a schedule. There must never be two.
        if (await stopSchedules(services, payable.scope, cardOf(request))) throw new Outdated()
        throw notPaid(UNCONFIRMED, "unknown_outcome")
      }
      screenAmount(amount, settings)
      screenTender(tender, request.payer, rows, settings)
      const debit = { ...payable, amount, purchase, origin: request.origin, now: new Date() }
      const consentText = consentTextOf(tender, debit, settings)
      const details = { request, tender, purchase, consentText }
      return openCharge(services, { ...checkout, ...details, sequence: nextSequence(rows) })
    }
  }
}

async function readPaidSessionIds(services: Services, charges: Charge[]): Promise<string[]> {
  const id = charges.filter(isLive).flatMap(({ opening }) => opening.payment_session_id ?? [])
  if (!id.length) return []
  const sessions = await readAll<{ id: string; payment?: { canceled_at: unknown } | null }>(
    services,
    "payment_session",
    ["id", "payment.id", "payment.canceled_at"],
    { id },
  )
  return sessions.filter(({ payment }) => payment && !payment.canceled_at).map((each) => each.id)
}

/** Medusa never compares a session's amount with what it pays for. */
async function readWhatIsDue(services: Services, checkout: Checkout): Promise<Purchase> {
  const { amount, payable, request } = checkout
  const { cartId, orderId, collectionId } = payable
  let purchase: Purchase
  let due: Cents
  if (cartId && (request?.payableId === cartId || !orderId)) {
    purchase = await readPurchase(services, "cart", cartId)
    due = toCents(purchase.total)
  } else {
    const order = orderId ? await readOrder(services, orderId) : undefined
    if (!order) throw invalid("This payment belongs to no cart or order.", "nothing_due")
    purchase = await readPurchase(services, "order", order.id)
    due = centsDueOn(order, collectionId)
    if (due === 0) throw refused("There is nothing left to pay.", "nothing_due")
  }
  if (due !== amount || due !== (request?.expectedTotal ?? due)) {
    throw refused(
      `The total has changed, and is now ${money(due)}. You have not been charged. Check it and pay again.`,
      "total_changed",
    )
  }
  if (request) await requireAgreement(services, request, purchase, checkout.settings)
  return purchase
}

function missingTender(method: Method): Error {
  return invalid(
    `The ${method} details are missing. Send them as first_data.${method} in the body of this request.`,
    "tender_missing",
  )
}
