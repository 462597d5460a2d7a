import { errors, SetupError } from "../../errors"
import { toCents, type Purchase } from "../../framework"
import { CART_LOCK_SECONDS } from "../../internals"
import type { Method, Transaction } from "../../modules/first-data/models/transaction"
import type { CurrentSettings } from "../../modules/first-data/settings/store"
import type { Cents } from "../../money"
import { requireRightTax } from "../../quotes"
import { abandon, readChargeOfSession, retryOnConflict, voidOrRefund } from "../calls"
import {
  paymentRequestFor,
  readOrder,
  readPaidSessionIds,
  readPayable,
  readPurchase,
  readSession,
  restoreStoreCredit,
} from "../medusa"
import type { Services } from "../medusa"
import {
  centsDueOn,
  chargesOf,
  Conflict,
  consentTextOf,
  isLive,
  nextSequence,
  orConflict,
  priorAttempts,
  requireDollars,
  screenAmount,
  screenTender,
  withDetails,
} from "../rules"
import type { Charge, Payable, PaymentRequest, PriorAttempts } from "../rules"
import { withSubscriptions } from "../subscriptions"
import { auditCharge } from "../sync"
import { reportSetupError } from "./report-setup-error"
import { spendTender } from "./spend-tender"

/** Medusa's own steps need some of the time for which it locks the cart. */
const ATTEMPT_MS = (CART_LOCK_SECONDS - 12) * 1000
const REVERSAL_TIMEOUT_MS = 10_000

/** One request's attempt to get a session paid. */
interface Attempt {
  sessionId: string
  method: Method
  amount: Cents
  payable: Payable
  /** Whether the amount is the cart's total, and not what its order is owed. */
  isForCart: boolean
  purchase: Purchase
  request: PaymentRequest | undefined
  settings: CurrentSettings
  finishBy: number
}

/** Returns the approval that pays for a session, or null when it is for less than half a cent. */
export async function authorize(
  services: Services,
  method: Method,
  sessionId: string,
): Promise<Transaction | null> {
  try {
    const attempt = await readAttempt(services, method, sessionId)
    if (!attempt) return null
    const initial = await pay(services, attempt)
    await fileUnderOrder(services, initial, attempt.payable)
    return initial
  } catch (error) {
    await restoreStoreCredit(services, sessionId)
    throw error instanceof SetupError ? await reportSetupError(services, error) : error
  }
}

async function readAttempt(
  services: Services,
  method: Method,
  sessionId: string,
): Promise<Attempt | undefined> {
  const finishBy = Date.now() + ATTEMPT_MS
  const session = await readSession(services, sessionId)
  if (!session) throw errors.notFound("payment session")
  requireDollars(session.currency_code)
  const amount = toCents(session.amount)
  if (amount <= 0) return undefined

  const payable = await readPayable(services, session.payment_collection_id)
  const { cartId, orderId, collectionId } = payable
  const request = paymentRequestFor(cartId, collectionId)
  const isForCart = request?.payableId === cartId || !orderId
  const id = isForCart ? cartId : orderId
  if (!id) throw errors.nothingToPayFor()
  const [purchase, settings] = await Promise.all([
    readPurchase(services, isForCart ? "cart" : "order", id),
    services.first_data.settings.read(),
  ])
  return { sessionId, method, amount, payable, isForCart, purchase, request, settings, finishBy }
}

/** A cart that has a plan, or had one at an earlier attempt, has subscriptions to start or stop. */
async function pay(services: Services, attempt: Attempt): Promise<Transaction> {
  const { plans, ledger } = services.first_data
  const { request, purchase, payable } = attempt
  if (request?.agreement === undefined) return getApproval(services, attempt)
  const [onPlan, rows] = await Promise.all([
    plans.ofVariants(purchase.items.map(({ variant_id }) => variant_id)),
    ledger.read(payable.scope),
  ])
  const involvesPlans = request.agreement || onPlan.length || rows.some(({ terms }) => terms)
  if (!involvesPlans) return getApproval(services, attempt)
  try {
    return await withSubscriptions(services, { ...attempt, request }, () =>
      getApproval(services, attempt),
    )
  } finally {
    const [first] = await ledger.read(payable.scope)
    if (first) await auditCharge(services, first)
  }
}

/** The session's own approval if it has one, an earlier attempt's if one fits, or else a new one. */
async function getApproval(services: Services, attempt: Attempt): Promise<Transaction> {
  const own = await readChargeOfSession(services, attempt.sessionId)
  // Adopting it again proves that nothing has abandoned it meanwhile.
  const kept = own && isLive(own) && (await adopt(services, attempt, own))
  if (kept) return kept

  const triedIds: string[] = []
  return retryOnConflict(async () => {
    // The ledger, then the payments, then what is due: each read covers what the one before saw.
    const rows = await services.first_data.ledger.read(attempt.payable.scope)
    const prior = await weighPriorAttempts(services, attempt, chargesOf(rows), triedIds)
    switch (prior.do) {
      case "wait":
        throw errors.paymentInFlight()
      case "block":
        throw errors.unconfirmed()
      case "reverse":
        triedIds.push(prior.charge.initial.id)
        await reverse(services, prior.charge)
        throw new Conflict()
      case "adopt":
        await requireAmountDue(services, attempt)
        return orConflict(await adopt(services, attempt, prior.charge))
      case "charge":
        return chargeAnew(services, attempt, rows)
    }
  })
}

async function weighPriorAttempts(
  services: Services,
  { amount, request }: Attempt,
  charges: Charge[],
  triedIds: string[],
): Promise<PriorAttempts> {
  const sessionIds = charges.filter(isLive).flatMap((each) => each.initial.payment_session_id ?? [])
  const paidSessionIds = await readPaidSessionIds(services, sessionIds)
  const tender = request?.tender ?? null
  return priorAttempts(charges, { amount, tender, paidSessionIds, triedIds, now: new Date() })
}

function adopt(
  { first_data }: Services,
  { sessionId, payable }: Attempt,
  { initial }: Charge,
): Promise<Transaction | undefined> {
  return first_data.ledger.rebind(initial, {
    order_id: payable.orderId,
    payment_collection_id: payable.collectionId,
    payment_session_id: sessionId,
  })
}

async function reverse(services: Services, charge: Charge): Promise<void> {
  const abandoned = await abandon(services, charge)
  await voidOrRefund(services, abandoned, { timeoutMs: REVERSAL_TIMEOUT_MS }).finally(() =>
    auditCharge(services, charge.initial),
  )
}

async function chargeAnew(
  services: Services,
  attempt: Attempt,
  rows: Transaction[],
): Promise<Transaction> {
  const { method, amount, payable, request, settings } = attempt
  if (request?.tender?.method !== method) {
    // A cart that was shown as free comes without a tender, and that is no fault of the storefront.
    if (request?.expectedTotal === 0) await requireAmountDue(services, attempt)
    throw await missingTender(services, attempt)
  }
  const { tender, payer, origin, terminalType } = request
  if (!request.isTaxChecked) await requireRightTax(services, ownerOf(attempt))
  await requireAmountDue(services, attempt)
  screenAmount(amount, settings)
  screenTender(tender, payer, rows, settings)
  if (tender.token && (await services.first_data.ledger.hasSpent(tender.token)))
    throw errors.tokenUsed()
  const purchase = withDetails(attempt.purchase, tender.method === "check" ? tender.billing : {})
  const debit = { scope: payable.scope, amount, purchase, origin, now: new Date() }
  const consentText = consentTextOf(tender, debit, settings)
  const sequence = nextSequence(rows)
  return spendTender(services, {
    ...attempt,
    purchase,
    request,
    tender,
    terminalType,
    consentText,
    sequence,
  })
}

function ownerOf({ isForCart, payable }: Attempt): { entity: "cart" | "order"; id: string } {
  if (isForCart) return { entity: "cart", id: payable.cartId ?? "" }
  return { entity: "order", id: payable.orderId ?? "" }
}

/** Medusa never compares a session's amount with what it pays for. */
async function requireAmountDue(services: Services, attempt: Attempt): Promise<void> {
  const { amount, payable, isForCart, purchase, request } = attempt
  const due = isForCart ? toCents(purchase.total) : await readDueOnOrder(services, payable)
  if (due === amount && due === (request?.expectedTotal ?? due)) return
  throw errors.totalChanged(due)
}

async function readDueOnOrder(services: Services, payable: Payable): Promise<Cents> {
  const order = await readOrder(services, payable.orderId ?? "")
  const due = order && centsDueOn(order, payable.collectionId)
  if (!due) throw errors.nothingDue()
  return due
}

/** The attempts that failed before this one had no order to be filed under. */
async function fileUnderOrder(
  { first_data }: Services,
  { scope, sequence }: Transaction,
  { orderId }: Payable,
): Promise<void> {
  if (sequence > 1 && orderId) await first_data.ledger.setOrder(scope, orderId)
}

async function missingTender({ first_data }: Services, attempt: Attempt): Promise<Error> {
  const { method, request } = attempt
  const cure = request
    ? `The storefront must send them as first_data.${method}, as the payment form does.`
    : "A checkout route of the store's own needs holdTender() from medusa-plugin-first-data/middlewares."
  const error = errors.tenderMissing(method)
  await first_data.notices.report(
    error.code ?? "",
    `A ${method} payment came without its details. ${cure}`,
  )
  return error
}
