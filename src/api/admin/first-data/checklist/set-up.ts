import type { MedusaContainer } from "@medusajs/framework/types"
import { refused } from "../../../../framework"
import { servicesOf, withLock } from "../../../../payments/medusa"
import { STEP_IDS, type Gap, type StepId } from "./step"
import { isFixable, readStore, STEPS } from "./view"

/**
 * Makes a step's changes, or gives the gap that stands in their way. The step is read under a
 * lock, so that a second click finds it done.
 */
export function fixStep(container: MedusaContainer, id: StepId): Promise<Gap | null> {
  return withLock(servicesOf(container), `first-data:checklist:${id}`, async () => {
    const finding = await STEPS[id](await readStore(container))
    if (!finding || !isFixable(finding)) return finding?.gap ?? null
    for (const change of finding.changes ?? []) await change.make()
    return null
  })
}

/** Fixes those of the steps that it can. What is cut short can be asked for again. */
export async function setUp(container: MedusaContainer, ids: readonly StepId[]): Promise<void> {
  for (const id of STEP_IDS.filter((each) => ids.includes(each))) {
    await fixStep(container, id)
    const test = id === "connection" && (await readStore(container)).account.last_test
    if (test && !test.connected) {
      throw refused(
        `The connection test failed, so nothing was created. ${test.message}`,
        "test_failed",
      )
    }
  }
}
