import type { MedusaContainer } from "@medusajs/framework/types"
import { invalid, messageOf, notPaid, toCents } from "../../framework"
import { SYSTEM_PROVIDER_ID } from "../../internals"
import type { Schedule } from "../../modules/first-data/models/schedule"
import type { Transaction } from "../../modules/first-data/models/transaction"
import type { Settings } from "../../modules/first-data/settings/schema"
import { auditAround, runningSchedules, startedSchedules } from "../audit"
import { connectAhead, decideAfresh, sendPeriodic, tryToReverse } from "../calls"
import {
  paymentRequestFor,
  readPayable,
  readSessionsOfCart,
  servicesOf,
  type Services,
} from "../medusa"
import {
  billingDetails,
  cardOf,
  chargesOf,
  isAtWorstAHold,
  isLive,
  isOurProvider,
  mayBeLive,
  nextSequence,
  planLines,
  PROVIDER_IDS,
  requireLasting,
  screenAmount,
  UNCONFIRMED,
  VOID_RESERVE_MS,
} from "../rules"
import type { Offer, Payable, PaymentRequest, Purchase } from "../rules"
import { hasPlans, readAgreement } from "./offers"
import { stopSchedule, syncSchedule } from "./stop"

// Checkout calls `withPlans` before Medusa completes a cart, and `withSchedules` around its payment.

const STOP_TIMEOUT_MS = 10_000
const NOT_STARTED = "The plan could not be started."

interface Attempt {
  request: PaymentRequest | undefined
  payable: Payable
  purchase: Purchase
  settings: Settings
  finishBy: number
}

interface Start extends Attempt {
  request: PaymentRequest
  opening: Transaction
}

/** Adds to a request what its cart's plans would charge later. */
export async function withPlans(
  container: MedusaContainer,
  request: PaymentRequest,
): Promise<PaymentRequest> {
  const services = servicesOf(container)
  const cartId = request.payableId
  const sessions =
    (await hasPlans(services, cartId)) && (await readSessionsOfCart(services, cartId))
  // Another provider may have the money already. Its order is placed, and listed as lacking a schedule.
  if (!sessions || sessions.some(({ provider_id }) => isThirdParty(provider_id))) {
    return { ...request, agreement: null }
  }
  const agreement = await readAgreement(container, cartId)
  const offers = agreement?.offers ?? []
  const card = cardOf(request)
  if (card) for (const { terms } of offers) requireLasting(card, terms.start_date)
  // Medusa asks no provider about a total of zero, and only a card can start a schedule.
  const areByCard = sessions.every(
    ({ provider_id, amount }) => provider_id === PROVIDER_IDS.card && toCents(amount) > 0,
  )
  if (!sessions.length || !areByCard) throw planNeedsCard()
  connectAhead(services, request, cartId, offers.length)
  return { ...request, agreement }
}

/** Refuses another provider for a cart with a plan, before that provider can take any money. */
export async function requireProviderForPlans(
  services: Services,
  collectionId: string,
  providerId: unknown,
): Promise<void> {
  if (!isThirdParty(providerId) || !(await services.first_data.plans.exist())) return
  const { cartId, orderId } = await readPayable(services, collectionId)
  if (cartId && !orderId && (await hasPlans(services, cartId))) throw planNeedsCard()
}

function isThirdParty(providerId: unknown): boolean {
  return !isOurProvider(providerId) && providerId !== SYSTEM_PROVIDER_ID
}

function planNeedsCard(): Error {
  return invalid(
    "This cart has a plan, which needs a first payment of at least one cent by card.",
    "plan_needs_card",
  )
}

/** Gets a cart's first payment only with its shopper's agreement, and then starts its schedules. */
export async function withSchedules(
  services: Services,
  attempt: Attempt,
  pay: () => Promise<Transaction>,
): Promise<Transaction> {
  const { request, payable } = attempt
  if (request?.agreement === undefined) return pay()
  await requireAgreement(services, request, attempt)
  await stopLeftovers(services, request, payable)
  const opening = await pay()
  await startSchedules(services, { ...attempt, request, opening })
  return opening
}

/** Throws unless the shopper has agreed to the plans that the cart holds now, under its lock. */
async function requireAgreement(
  { first_data }: Services,
  { agreement, agreementId }: PaymentRequest,
  { purchase: { items }, settings }: Attempt,
): Promise<void> {
  const lines = planLines(
    items,
    await first_data.plans.ofVariants(items.map((item) => item.variant_id)),
  )
  if (lines !== (agreement?.lines ?? "") || (agreement && agreement.id !== agreementId)) {
    throw invalid(
      "This cart has a plan with later payments. Read its terms and agree to them. You have not been charged.",
      "agreement_mismatch",
    )
  }
  for (const { amount } of agreement?.offers ?? []) screenAmount(amount, settings)
}

/** An earlier attempt whose payment was given up may have left a schedule. There must never be two. */
async function stopLeftovers(
  services: Services,
  request: PaymentRequest,
  { scope }: Payable,
): Promise<void> {
  const running = await runningSchedules(services, scope)
  if (!running.length) return
  const rows = await services.first_data.ledger.read(scope)
  const usable = chargesOf(rows)
    .filter((charge) => isLive(charge) && !charge.opening.released_at)
    .map(({ opening }) => opening.id)
  const leftovers = running.filter(({ opening_id }) => !usable.includes(opening_id))
  const stopped = await stopAll(services, leftovers, request)
  if (leftovers.length && rows[0]) await auditAround(services, rows[0])
  if (!stopped) throw notPaid(UNCONFIRMED, "unknown_outcome")
}

/** Says whether all have stopped. */
async function stopAll(
  services: Services,
  schedules: Schedule[],
  request: PaymentRequest | undefined,
): Promise<boolean> {
  const options = { card: cardOf(request), timeoutMs: STOP_TIMEOUT_MS }
  const stopped: boolean[] = []
  for (const { id } of schedules) stopped.push(await stopSchedule(services, id, "order", options))
  return stopped.every(Boolean)
}

/** Cancels the schedules of a checkout that came to nothing, and says whether all have stopped. */
export async function stopSchedules(services: Services, cartId: string): Promise<boolean> {
  return stopAll(services, await runningSchedules(services, cartId), paymentRequestFor(cartId))
}

/** If one schedule does not start, the others are canceled and the first payment is given back. */
async function startSchedules(services: Services, start: Start): Promise<void> {
  const { opening, request, finishBy } = start
  if (!request.agreement) return
  const refusal = await submitMissing(services, start, request.agreement.offers).catch((error) => {
    services.logger.error(
      `First Data could not start a schedule for ${opening.scope}: ${messageOf(error)}`,
    )
    return NOT_STARTED
  })
  if (!refusal) return

  await services.first_data.ledger.release(opening)
  await services.first_data.ledger.setOrder(opening.scope, null)
  const stopped = await stopAll(services, await runningSchedules(services, opening.scope), request)
  const reverseBy = Math.max(finishBy, Date.now() + STOP_TIMEOUT_MS)
  const charge = await tryToReverse(services, opening, reverseBy)
  await auditAround(services, opening)
  const isHarmless = charge && (isAtWorstAHold(charge) || !mayBeLive(charge))
  if (!stopped || !isHarmless) throw notPaid(UNCONFIRMED, "unknown_outcome")
  throw notPaid(`${refusal} No order was placed, and you will not be charged.`, "plan_not_started")
}

/** Submits the bills that no attempt with this payment has. Returns the first refusal's message. */
async function submitMissing(
  services: Services,
  start: Start,
  offers: Offer[],
): Promise<string | undefined> {
  const { opening, request } = start
  const started = await startedSchedules(services, opening)
  const kept = started.filter((each) => offers.some(({ plan_key }) => plan_key === each.plan_key))
  const running = await runningSchedules(services, opening.scope)
  const strays = running.filter(({ id }) => !kept.some((each) => each.id === id))
  let refusal = (await stopAll(services, strays, request)) ? undefined : NOT_STARTED
  for (const offer of offers) {
    const isRunning = kept.some(({ plan_key }) => plan_key === offer.plan_key)
    if (!isRunning) refusal ??= await submit(services, start, offer)
  }
  return refusal
}

/** Returns the shopper's message if the gateway did not take the bill. */
async function submit(services: Services, start: Start, offer: Offer): Promise<string | undefined> {
  const { opening, request, purchase, settings, finishBy } = start
  const { ledger, schedules } = services.first_data
  const { plan_key, title, contents, amount, terms } = offer
  const card = cardOf(request)
  if (!card) return "A plan needs the card's details."
  const schedule = await schedules.add({
    ...{ plan_key, title, contents },
    cart_id: opening.scope,
    opening_id: opening.id,
    agreement_text: offer.text,
    agreement_ip: request.payer.type === "shopper" ? request.payer.ip : null,
  })
  const { row } = await decideAfresh(async () =>
    sendPeriodic(services, {
      ...{ amount, terms, card },
      operation: "periodic_submit",
      scheduleId: schedule.id,
      after: opening,
      sequence: nextSequence(await ledger.read(opening.scope)),
      billing: billingDetails(purchase, settings),
      payer: request.payer,
      timeoutMs: finishBy - Date.now() - VOID_RESERVE_MS,
    }),
  )
  await syncSchedule(services, schedule.id)
  return row.outcome === "approved" ? undefined : "The plan could not be started with this card."
}
