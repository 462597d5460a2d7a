import type { MedusaContainer } from "@medusajs/framework/types"
import { errors, messageOf } from "../../errors"
import { toCents } from "../../framework"
import { SYSTEM_PROVIDER_ID } from "../../internals"
import type { Subscription } from "../../modules/first-data/models/subscription"
import type { Transaction } from "../../modules/first-data/models/transaction"
import { hasOnlyClover } from "../../modules/first-data/settings/store"
import { connectAhead, tryToReverse } from "../calls"
import {
  paymentRequestFor,
  readPayable,
  readPlansOfCart,
  readSessionsOfCart,
  servicesOf,
} from "../medusa"
import type { Services } from "../medusa"
import {
  cardOf,
  chargesOf,
  isAtWorstAHold,
  isLive,
  isOurProvider,
  mayBeLive,
  PROVIDER_IDS,
  screenAmount,
} from "../rules"
import type { Offer, Payable, PaymentRequest } from "../rules"
import { readAgreement } from "./offers"
import { requireLasting } from "./rules/snapshot"
import { planLines } from "./rules/terms"
import { runningSubscriptions, startedSubscriptions } from "./started"
import { stopSubscription } from "./stop"
import { submit, type Start } from "./submit"

// Checkout calls `withPlans` before Medusa completes a cart, and `withSubscriptions` around its payment.

const STOP_TIMEOUT_MS = 10_000
const NOT_STARTED = "The plan could not be started."

interface Attempt extends Omit<Start, "initial"> {
  payable: Pick<Payable, "scope">
}

/** Adds to a request what its cart's plans would charge later. */
export async function withPlans(
  container: MedusaContainer,
  request: PaymentRequest,
  firstOrder: "paid" | "free" = "paid",
): Promise<PaymentRequest> {
  const services = servicesOf(container)
  const cartId = request.payableId
  const sessions = await readSessionsOfCart(services, cartId)
  // Another provider may have the money already. Its order is placed, and listed as lacking a subscription.
  if (sessions.some(({ provider_id }) => isThirdParty(provider_id))) return request
  if (hasOnlyClover(await services.first_data.settings.read())) throw errors.needsGlobalGateway()
  if (request.tender?.token) throw errors.cardGatewayChanged()
  const agreement = await readAgreement(container, cartId)
  const offers = agreement?.offers ?? []
  const card = cardOf(request)
  if (card) for (const { terms } of offers) requireLasting(card, terms.start_date)
  // Only a card can start a subscription, and Medusa asks for none unless a session has an amount.
  const areByCard = sessions.every(
    ({ provider_id, amount }) => provider_id === PROVIDER_IDS.card && toCents(amount) > 0,
  )
  if (firstOrder === "paid" && !(sessions.length && areByCard)) throw errors.planNeedsCard()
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
  if (cartId && !orderId && (await readPlansOfCart(services, cartId)).length)
    throw errors.planNeedsCard()
}

function isThirdParty(providerId: unknown): boolean {
  return !isOurProvider(providerId) && providerId !== SYSTEM_PROVIDER_ID
}

/** With its shopper's agreement, gets a cart's first payment or verifies its card, and then starts its subscriptions. */
export async function withSubscriptions(
  services: Services,
  attempt: Attempt,
  pay: () => Promise<Transaction>,
): Promise<Transaction> {
  const { request, payable } = attempt
  await requireAgreement(services, attempt)
  await stopLeftovers(services, request, payable)
  const initial = await pay()
  await startSubscriptions(services, { ...attempt, initial })
  return initial
}

/** Throws unless the shopper has agreed to the plans that the cart holds now. */
export async function requireAgreement(
  { first_data }: Services,
  { request: { agreement, agreementId }, purchase: { items }, settings }: Attempt,
): Promise<void> {
  const lines = planLines(
    items,
    await first_data.plans.ofVariants(items.map((item) => item.variant_id)),
  )
  if (lines !== (agreement?.lines ?? "") || (agreement && agreement.id !== agreementId)) {
    throw errors.agreementMismatch()
  }
  for (const { amount } of agreement?.offers ?? []) screenAmount(amount, settings)
}

/** An earlier attempt whose payment was abandoned may have left a subscription. There must never be two. */
async function stopLeftovers(
  services: Services,
  request: PaymentRequest,
  { scope }: Attempt["payable"],
): Promise<void> {
  const running = await runningSubscriptions(services, scope)
  if (!running.length) return
  const rows = await services.first_data.ledger.read(scope)
  const usable = chargesOf(rows)
    .filter((charge) => isLive(charge) && !charge.initial.released_at)
    .map(({ initial }) => initial.id)
  const leftovers = running.filter(({ opening_id }) => !usable.includes(opening_id))
  if (!(await stopAll(services, leftovers, request))) throw errors.unconfirmed()
}

/** Says whether all have stopped. */
async function stopAll(
  services: Services,
  subscriptions: Subscription[],
  request: PaymentRequest | undefined,
): Promise<boolean> {
  const options = { card: cardOf(request), timeoutMs: STOP_TIMEOUT_MS }
  const stopped: boolean[] = []
  for (const { id } of subscriptions)
    stopped.push(await stopSubscription(services, id, "order", options))
  return stopped.every(Boolean)
}

/** Cancels the subscriptions of a checkout that came to nothing, and says whether all have stopped. */
export async function stopSubscriptions(services: Services, cartId: string): Promise<boolean> {
  return stopAll(services, await runningSubscriptions(services, cartId), paymentRequestFor(cartId))
}

/** If one subscription does not start, the others are canceled and the first payment is reversed. */
async function startSubscriptions(services: Services, start: Start): Promise<void> {
  const { initial, request, finishBy } = start
  if (!request.agreement) return
  const refusal = await submitMissing(services, start, request.agreement.offers).catch((error) => {
    services.logger.error(
      `First Data could not start a subscription for ${initial.scope}: ${messageOf(error)}`,
    )
    return NOT_STARTED
  })
  if (!refusal) return

  await services.first_data.ledger.abandon(initial)
  await services.first_data.ledger.setOrder(initial.scope, null)
  const stopped = await stopAll(
    services,
    await runningSubscriptions(services, initial.scope),
    request,
  )
  const reverseBy = Math.max(finishBy, Date.now() + STOP_TIMEOUT_MS)
  const charge = await tryToReverse(services, initial, reverseBy)

  // A verification opens no charge.
  const isHarmless = !charge || isAtWorstAHold(charge) || !mayBeLive(charge)
  if (!stopped || !isHarmless) throw errors.unconfirmed()
  throw errors.planNotStarted(refusal)
}

/** Submits the subscriptions that no attempt with this payment has. Returns the first refusal's message. */
async function submitMissing(
  services: Services,
  start: Start,
  offers: Offer[],
): Promise<string | undefined> {
  const { initial, request } = start
  const started = await startedSubscriptions(services, initial)
  const kept = started.filter((each) => offers.some(({ plan_key }) => plan_key === each.plan_key))
  const running = await runningSubscriptions(services, initial.scope)
  const strays = running.filter(({ id }) => !kept.some((each) => each.id === id))
  if (!(await stopAll(services, strays, request))) return NOT_STARTED
  for (const offer of offers) {
    if (kept.some(({ plan_key }) => plan_key === offer.plan_key)) continue
    if (!cardOf(request)) return "A plan needs the card's details."
    if (!(await submit(services, start, offer)))
      return "The plan could not be started with this card."
  }
  return undefined
}
