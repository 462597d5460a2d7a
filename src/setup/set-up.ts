import type { MedusaContainer } from "@medusajs/framework/types"
import { errors } from "../errors"
import { servicesOf, withLock } from "../payments/medusa"
import { isFixable, readStep, readStore } from "./checklist"
import { STEP_IDS, type Gap, type StepId } from "./step"

/**
 * Makes a step's changes, or gives the gap that stands in their way. The step is read under a
 * lock, so that a second click finds it done.
 */
export function fixStep(container: MedusaContainer, id: StepId): Promise<Gap | null> {
  return withLock(servicesOf(container), `first-data:checklist:${id}`, async () => {
    const result = await readStep(await readStore(container), id)
    if (!result || !isFixable(result)) return result?.gap ?? null
    for (const change of result.changes ?? []) await change.make()
    return null
  })
}

/** Fixes those of the steps that it can. What is cut short can be asked for again. */
export async function setUp(container: MedusaContainer, ids: readonly StepId[]): Promise<void> {
  for (const id of STEP_IDS.filter((each) => ids.includes(each))) {
    await fixStep(container, id)
    if (id !== "connection" && id !== "clover") continue
    const { settings, account, clover } = await readStore(container)
    const test =
      id === "clover" ? settings.card_gateway === "clover" && clover.last_test : account.last_test
    if (test && !test.connected) {
      throw errors.testFailed(test.message ?? "")
    }
  }
}
