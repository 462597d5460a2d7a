import type { MedusaContainer } from "@medusajs/framework/types"
import { servicesOf } from "../payments/medusa"
import { viewAccount, viewCloverAccount } from "./account"
import { certificateStep, cloverStep, connectionStep, plansStep } from "./account-steps"
import { stockLocationStep } from "./location-step"
import { shippingOptionsStep } from "./options-step"
import { checksStep, regionStep } from "./region-steps"
import { STEP_IDS, WAITS } from "./step"
import type { Gap, SetupChange, SetupContext, SetupStep, StepId, StepResult } from "./step"
import { taxRegionStep } from "./tax-step"

/** Without withFirstData(), Medusa knows none of our providers. */
function ofProvider(step: SetupStep): SetupStep {
  return async (store) =>
    servicesOf(store.container).first_data.configProblem ? { gap: "not_registered" } : step(store)
}

export const STEPS: Record<StepId, SetupStep> = {
  clover: cloverStep,
  certificate: certificateStep,
  connection: connectionStep,
  region: ofProvider(regionStep),
  checks: checksStep,
  plans: plansStep,
  tax_region: ofProvider(taxRegionStep),
  stock_location: ofProvider(stockLocationStep),
  shipping_options: ofProvider(shippingOptionsStep),
}

export interface StepView {
  id: StepId
  /** Null when the step is done. */
  gap: Gap | null
  names: string[]
  page: string | null
  changes: Omit<SetupChange, "make">[]
  /** Whether the changes can be made now, with no earlier step first. */
  fixable: boolean
}

export interface ChecklistView {
  steps: StepView[]
}

export function isFixable({ gap, changes = [] }: StepResult): boolean {
  return changes.length > 0 && !WAITS.some((wait) => wait === gap)
}

export async function readStore(container: MedusaContainer): Promise<SetupContext> {
  const { first_data } = servicesOf(container)
  const settings = await first_data.settings.read()
  const { environment, store_numbers } = settings
  const account = await viewAccount(first_data, environment, store_numbers[environment])
  const clover = await viewCloverAccount(
    first_data,
    environment,
    settings.merchant_ids[environment],
  )
  return { container, settings, account, clover }
}

/** Reads Medusa and the last connection test. Of the gateway it asks a shipping price at most. */
export async function viewChecklist(container: MedusaContainer): Promise<ChecklistView> {
  const store = await readStore(container)
  const steps = STEP_IDS.map(async (id): Promise<StepView[]> => {
    const result = await STEPS[id](store)
    if (!result) return []
    const { gap, names = [], page = null } = result
    const changes = (result.changes ?? []).map(({ kind, name }) => ({ kind, name }))
    return [{ id, gap, names, page, changes, fixable: isFixable(result) }]
  })
  return { steps: (await Promise.all(steps)).flat() }
}
