import type { Card } from "../../gateway"
import type { Schedule } from "../../modules/first-data/models/schedule"
import type { Transaction } from "../../modules/first-data/models/transaction"
import type { Settings } from "../../modules/first-data/settings/schema"
import { review } from "../attention/review"
import { invalid, messageOf, notPaid } from "../errors"
import { undo } from "../give-back"
import { readPurchase, type Purchase } from "../medusa/purchase"
import { readOne } from "../medusa/read"
import { UNCONFIRMED, VOID_RESERVE_MS } from "../open-charge"
import { cardOf, type PaymentRequest } from "../payment-request"
import { groupByPlan, planKey, planLines, type Offer } from "../rules/agreement"
import { billsOf, isRunning, stateOf } from "../rules/bill"
import { isAtWorstAHold, isLive, nextSequence, standingOf } from "../rules/charge"
import { dayOf } from "../rules/dates"
import { orderDetails } from "../rules/order-details"
import { screenAmount } from "../rules/screen"
import { decideAfresh } from "../send"
import type { Services } from "../services"
import { sendPeriodic } from "./periodic-call"
import { reviewSchedule } from "./review"
import { stopSchedule } from "./settle"

const STOP_TIMEOUT_MS = 10_000

/** Throws unless the shopper has agreed to the plans that the cart holds now, under its lock. */
export async function requireAgreement(
  { first_data }: Services,
  { agreement, agreementId }: PaymentRequest,
  { items }: Purchase,
  settings: Settings,
): Promise<void> {
  if (agreement === undefined) return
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

async function runningSchedules(
  { first_data }: Services,
  cartId: string,
  only?: "active",
): Promise<Schedule[]> {
  const today = dayOf(new Date())
  const ids = billsOf(await first_data.ledger.read(cartId))
    .filter((bill) => (only ? stateOf(bill, today) === only : isRunning(bill, today)))
    .map(({ submit }) => submit.gateway_order_id)
  return ids.length ? first_data.schedules.byIds(ids) : []
}

/** The keys of the plans whose schedules began with this approval, and are meant to go on. */
async function startedPlanKeys(services: Services, opening: Transaction): Promise<string[]> {
  const active = await runningSchedules(services, opening.scope, "active")
  return active
    .filter(({ opening_id, request }) => opening_id === opening.id && !request)
    .map(({ plan_key }) => plan_key)
}

/** Cancels the schedules of a checkout that came to nothing, and says whether all have stopped. */
export async function stopSchedules(
  services: Services,
  cartId: string,
  card: Card | undefined,
): Promise<boolean> {
  let stopped = true
  for (const schedule of await runningSchedules(services, cartId)) {
    stopped =
      (await stopSchedule(services, schedule, { card, timeoutMs: STOP_TIMEOUT_MS })) && stopped
  }
  return stopped
}

interface Start {
  opening: Transaction
  request: PaymentRequest
  settings: Settings
  finishBy: number
}

/**
 * Submits a periodic bill for each of the cart's plans, unless an attempt that crashed already
 * has. If one does not start, the others are canceled and the first payment is given back.
 */
export async function startSchedules(services: Services, start: Start): Promise<void> {
  const { opening, request, finishBy } = start
  const offers = request.agreement?.offers ?? []
  if (!offers.length) return
  const { ledger } = services.first_data
  let message = "The plan could not be started."
  try {
    const started = await startedPlanKeys(services, opening)
    const missing = offers.filter(({ plan_key }) => !started.includes(plan_key))
    const isClean =
      (await runningSchedules(services, opening.scope)).length === offers.length - missing.length
    let refusal = isClean ? undefined : message
    for (const offer of missing) refusal ??= await submit(services, start, offer)
    if (!refusal) return
    message = refusal
  } catch (error) {
    services.logger.error(
      `First Data could not start a schedule for ${opening.scope}: ${messageOf(error)}`,
    )
  }

  await ledger.release(opening)
  await ledger.setOrder(opening.scope, null)
  const stopped = await stopSchedules(services, opening.scope, cardOf(request))
  const charge = await undo(services, opening, Math.max(finishBy, Date.now() + STOP_TIMEOUT_MS))
  await review(services, opening.gateway_order_id)
  const isHarmless =
    charge && (isAtWorstAHold(charge) || (!isLive(charge) && standingOf(charge) !== "unknown"))
  if (!stopped || !isHarmless) throw notPaid(UNCONFIRMED, "unknown_outcome")
  throw notPaid(`${message} No order was placed, and you will not be charged.`, "plan_not_started")
}

/** Returns the shopper's message if the gateway did not take the bill. */
async function submit(services: Services, start: Start, offer: Offer): Promise<string | undefined> {
  const { opening, request, settings, finishBy } = start
  const { ledger, schedules } = services.first_data
  const { plan_key, title, contents, amount, terms } = offer
  const card = cardOf(request)
  if (!card) return "A plan needs the card's details."
  const purchase = await readPurchase(services, "cart", opening.scope)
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
      billing: orderDetails(purchase, amount, settings).billing,
      payer: request.payer,
      timeoutMs: finishBy - Date.now() - VOID_RESERVE_MS,
    }),
  )
  await reviewSchedule(services, schedule.id)
  return row.outcome === "approved" ? undefined : "The plan could not be started with this card."
}

/** The keys of the plans that a cart's items had at a time. */
async function planKeysOf(services: Services, id: string, at: Date): Promise<string[]> {
  type Cart = { items: { variant_id: string | null }[] }
  const items = (await readOne<Cart>(services, "cart", ["items.variant_id"], { id }))?.items ?? []
  const plans = await services.first_data.plans.ofVariants(items.map((item) => item.variant_id))
  const older = plans.filter(({ created_at }) => created_at < at)
  return groupByPlan(items, older).map(({ plan }) => planKey(plan))
}

/** Whether an approval that a crash left behind may become its cart's payment. */
export async function hasItsSchedules(services: Services, opening: Transaction): Promise<boolean> {
  if (!opening.cart_id || opening.created_by) return true
  const wanted = await planKeysOf(services, opening.cart_id, opening.created_at)
  const started = wanted.length ? await startedPlanKeys(services, opening) : []
  return wanted.every((key) => started.includes(key))
}

/** Whether a cart with a plan became an order by some way that starts no schedule. */
export async function lacksSchedules(
  services: Services,
  cartId: string,
  placedAt: Date,
): Promise<boolean> {
  if (!(await planKeysOf(services, cartId, placedAt)).length) return false
  const schedules = await services.first_data.schedules.ofCart(cartId)
  return !schedules.some(({ order_id, state }) => order_id && state !== "not_started")
}
