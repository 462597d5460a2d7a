import type { MedusaContainer } from "@medusajs/framework/types"
import { errors, messageOf } from "../../errors"
import type { Bill, Call, Case, Change, Findings } from "../../report"
import { retryOnConflict } from "../calls"
import { servicesOf, type Services } from "../medusa"
import { makeChange } from "./changes"
import { readBills } from "./read-bills"
import { callOf } from "./read-charges"

export interface Applying {
  actor_id: string
  /** Payments that are due after this day are not looked for. */
  lastDay: string
}

/**
 * Makes the changes of one charge or bill, comparing afresh before each, so that nothing rests on
 * a ledger that has moved on. Gives the last comparison, with the changes that were made.
 */
export async function applyCase(
  container: MedusaContainer,
  each: Case,
  applying: Applying,
): Promise<Findings> {
  const services = servicesOf(container)
  const made: Change[] = []
  let { found } = each

  const takeStep = async (): Promise<boolean> => {
    const side = await readSide(services, each, applying)
    found = each.again(side)
    await services.first_data.reports.addNumbers(found.numbers)
    const change = nextOf(found.changes, side)
    if (!change) return false
    if (made.some(({ line, message }) => line === change.line && message === change.message)) {
      throw errors.notTaken()
    }
    await makeChange(container, change, applying.actor_id, callsOf(side, change).length)
    made.push(change)
    return true
  }

  try {
    while (await retryOnConflict(takeStep));
  } catch (error) {
    services.logger.warn(
      `First Data could not apply a report to ${each.subject}: ${messageOf(error)}`,
    )
    for (const change of found.changes) {
      const { line, day, amount_cents } = change
      const message = `${change.message} This could not be applied, so apply the report again. ${messageOf(error)}`
      found.problem("not_applied", change, { line, day: day ?? "", amount_cents }, message)
    }
  }
  found.changes.splice(0, Infinity, ...made)
  return found
}

async function readSide(
  services: Services,
  { subject, isBill }: Case,
  { lastDay }: Applying,
): Promise<Call[] | Bill> {
  const [bill] = isBill ? await readBills(services, [subject], lastDay) : []
  return bill ?? (await services.first_data.extract.ofCharges([subject])).map(callOf)
}

/** An unknown Sale is answered last: it gets an order only if it has not been given back since. */
function nextOf(changes: Change[], side: Call[] | Bill): Change | undefined {
  const opening = Array.isArray(side) ? side[0] : undefined
  return (
    changes.find((each) => each.kind !== "answer" || each.transaction_id !== opening?.id) ??
    changes[0]
  )
}

function callsOf(side: Call[] | Bill, { gateway_order_id }: Change): Call[] {
  if (Array.isArray(side)) return side
  return side.payments.find((each) => each.gateway_order_id === gateway_order_id)?.calls ?? []
}
