import type { MedusaContainer } from "@medusajs/framework/types"
import { messageOf } from "../../framework"
import { audit } from "../audit"
import { release, sendVoid } from "../calls"
import {
  addPayment,
  capturePayment,
  changePayment,
  dropPayment,
  orderLock,
  readOrderIdOfCart,
  recordInMedusa,
  resizePayment,
  servicesOf,
  withLock,
} from "../medusa"
import type { Services } from "../medusa"
import { takeScheduleStep } from "../recurring"
import { isLive, type Step } from "../rules"

const MONEY_CALLS: Step["do"][] = ["void", "capture", "cancel_schedule"]

/** Looks at an order, or at a cart that has none: lists what differs and does what is safe. */
export async function look(container: MedusaContainer, id: string): Promise<void> {
  const services = servicesOf(container)
  await withLock(services, orderLock(id), () => meetNeeds(container, id)).catch((error) =>
    report(services, id, error),
  )
}

export async function lookAtCart(container: MedusaContainer, cartId: string): Promise<void> {
  const orderId = await readOrderIdOfCart(servicesOf(container), cartId).catch(() => null)
  if (orderId) await look(container, orderId)
}

/**
 * The look itself, for a caller that holds the order's lock. It lists before it acts, so that the
 * list's history has what was put right, and tries each step once.
 */
export async function meetNeeds(
  container: MedusaContainer,
  id: string,
  { callsGateway = true, stopAt = Infinity } = {},
): Promise<void> {
  const services = servicesOf(container)
  const tried = new Set<string>()
  const mayTake = (step: Step): boolean =>
    Date.now() < stopAt &&
    !tried.has(nameOf(step)) &&
    (callsGateway || !MONEY_CALLS.includes(step.do))

  let books = await audit(services, id)
  for (let step; (step = books.steps.find(mayTake)); books = await audit(services, id)) {
    tried.add(nameOf(step))
    await take(container, step).catch((error) => report(services, id, error))
  }
}

function nameOf(step: Step): string {
  // A schedule's row is brought up to date again whenever another step has outdated it.
  if (step.do === "update_schedule") return JSON.stringify([step.own.schedule.id, step.values])
  if ("own" in step) return `${step.do} ${step.own.schedule.id}`
  const { id } = "row" in step ? step.row : "payment" in step ? step.payment : step.charge.opening
  return `${step.do} ${id}`
}

async function take(container: MedusaContainer, step: Step): Promise<unknown> {
  const services = servicesOf(container)
  switch (step.do) {
    case "record":
      return recordInMedusa(container, step.books, step.row)
    case "add_payment":
      return addPayment(services, step.charge, step.target)
    case "drop":
      return changePayment(services, step.payment, () => dropPayment(services, step.payment))
    case "resize":
      return changePayment(services, step.payment, () => resizePayment(services, step))
    case "capture":
      return capturePayment(container, step.payment)
    case "void": {
      // An unknown opening stays unreleased, for the merchant may yet say that it went through.
      const { charge } = step
      return sendVoid(services, isLive(charge) ? await release(services, charge) : charge)
    }
    default:
      return takeScheduleStep(container, step)
  }
}

function report({ logger }: Services, id: string, error: unknown): void {
  logger.error(`First Data could not put ${id} right: ${messageOf(error)}`)
}
