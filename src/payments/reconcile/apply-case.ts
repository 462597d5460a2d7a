import type { MedusaContainer } from "@medusajs/framework/types"
import { errors, messageOf } from "../../errors"
import type { LedgerRow } from "../../modules/first-data/reports/ledger-extract"
import type { Case, CaseSide, Findings, ReportChange } from "../../report"
import { retryOnConflict } from "../calls"
import { servicesOf, type Services } from "../medusa"
import { makeChange } from "./changes"
import { readLedgerSubscriptions } from "./read-subscriptions"

export interface Applying {
  actor_id: string
  /** Payments that are due after this day are not looked for. */
  lastDay: string
}

/**
 * Makes the changes of one charge or subscription, comparing again before each, so that nothing rests on
 * a ledger that has moved on. Gives the last comparison, with the changes that were made.
 */
export async function applyCase(
  container: MedusaContainer,
  each: Case,
  applying: Applying,
): Promise<Findings> {
  const services = servicesOf(container)
  const made: ReportChange[] = []
  let { found } = each

  const takeStep = async (): Promise<boolean> => {
    const side = await readSide(services, each, applying.lastDay)
    found = each.compareAgain(side)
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
    let hasChanged = true
    while (hasChanged) hasChanged = await retryOnConflict(takeStep)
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

async function readSide(services: Services, each: Case, lastDay: string): Promise<CaseSide> {
  const { subject, isSubscription } = each
  const [subscription] = isSubscription
    ? await readLedgerSubscriptions(services, [subject], lastDay)
    : []
  return subscription ?? services.first_data.extract.ofCharges([subject])
}

/** An unknown Sale is answered last: it gets an order only if it has not been reversed since. */
function nextOf(changes: ReportChange[], side: CaseSide): ReportChange | undefined {
  const initial = Array.isArray(side) ? side[0] : undefined
  const other = changes.find(
    (each) => each.kind !== "answer" || each.transaction_id !== initial?.id,
  )
  return other ?? changes[0]
}

function callsOf(side: CaseSide, { gateway_order_id }: ReportChange): LedgerRow[] {
  if (Array.isArray(side)) return side
  return side.installments.find((each) => each.gateway_order_id === gateway_order_id)?.calls ?? []
}
