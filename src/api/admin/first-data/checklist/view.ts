import type { MedusaContainer } from "@medusajs/framework/types"
import { servicesOf } from "../../../../payments/medusa"
import { viewAccount } from "../settings/view"
import { certificateStep, connectionStep, regionStep } from "./payment-steps"
import { shippingOptionsStep, stockLocationStep } from "./shipping-steps"
import { STEP_IDS, type Gap, type Step, type StepId, type Store } from "./step"
import { taxRegionStep } from "./tax-step"

export const STEPS: Record<StepId, Step> = {
  certificate: certificateStep,
  connection: connectionStep,
  region: regionStep,
  tax_region: taxRegionStep,
  stock_location: stockLocationStep,
  shipping_options: shippingOptionsStep,
}

export interface StepView {
  id: StepId
  /** Null when the step is done. */
  gap: Gap | null
  names: string[]
  fixable: boolean
}

export interface ChecklistView {
  steps: StepView[]
}

export async function readStore(container: MedusaContainer): Promise<Store> {
  const { first_data } = servicesOf(container)
  const { environment, store_numbers } = await first_data.settings.read()
  const account = await viewAccount(first_data, environment, store_numbers[environment])
  return { container, account }
}

/** Reads Medusa and the last connection test. It never calls the gateway. */
export async function viewChecklist(container: MedusaContainer): Promise<ChecklistView> {
  const store = await readStore(container)
  const steps = STEP_IDS.map(async (id) => {
    const { gap, names = [], fix } = await STEPS[id](store)
    return { id, gap, names, fixable: fix !== undefined }
  })
  return { steps: await Promise.all(steps) }
}
