import type { MedusaContainer } from "@medusajs/framework/types"
import { OPTIONAL_PARTS, type OptionalPart } from "../modules/first-data/settings/schema"
import { servicesOf } from "../payments/medusa"
import { readFreshProviderUse, taxServicesOf } from "../quotes"
import { viewAccount, viewCloverAccount } from "./account"
import { certificateStep, cloverStep, connectionStep, plansStep } from "./account-steps"
import { stockLocationStep } from "./location-step"
import { shippingOptionsStep } from "./options-step"
import { checksStep, regionStep } from "./region-steps"
import { STEP_IDS, WAITS } from "./step"
import type { Gap, SetupChange, SetupContext, SetupStep, StepId, StepResult } from "./step"
import { shippingTaxStep, taxRegionStep } from "./tax-step"

/** Without withFirstData(), Medusa knows none of our providers. */
function ofProvider(step: SetupStep): SetupStep {
  return async (store) =>
    servicesOf(store.container).first_data.configProblem ? { gap: "not_registered" } : step(store)
}

const STEPS: Record<StepId, SetupStep> = {
  clover: cloverStep,
  certificate: certificateStep,
  connection: connectionStep,
  region: ofProvider(regionStep),
  checks: checksStep,
  plans: plansStep,
  tax_region: ofProvider(taxRegionStep),
  shipping_tax: shippingTaxStep,
  stock_location: ofProvider(stockLocationStep),
  shipping_options: ofProvider(shippingOptionsStep),
}

const PARTS: Partial<Record<StepId, OptionalPart>> = {
  tax_region: "tax",
  shipping_tax: "tax",
  stock_location: "shipping",
  shipping_options: "shipping",
}

/** A part that is in use is never left out: its gaps may be failing carts. */
function skippableAs({ unused }: SetupContext, id: StepId): OptionalPart | null {
  return unused.find((part) => part === PARTS[id]) ?? null
}

/** Null if the step does not concern this store, or the merchant has left it out. */
export async function readStep(store: SetupContext, id: StepId): Promise<StepResult | null> {
  const part = skippableAs(store, id)
  return part && store.settings.skipped_setup.includes(part) ? null : STEPS[id](store)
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
  /** The value of the setting `skipped_setup` that would leave this step out. */
  skippable_as: OptionalPart | null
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
  const use = await readFreshProviderUse(taxServicesOf(container))
  const isUsed = { tax: use.taxedCountries.length, shipping: use.shippingOptionIds.length }
  const unused = OPTIONAL_PARTS.filter((part) => !isUsed[part])
  return { container, settings, account, clover, unused }
}

/** Reads Medusa and the last connection test. Of the gateway it asks a shipping price at most. */
export async function viewChecklist(container: MedusaContainer): Promise<ChecklistView> {
  const store = await readStore(container)
  const steps = STEP_IDS.map(async (id): Promise<StepView[]> => {
    const result = await readStep(store, id)
    if (!result) return []
    const { gap, names = [], page = null } = result
    const changes = (result.changes ?? []).map(({ kind, name }) => ({ kind, name }))
    const skippable_as = skippableAs(store, id)
    return [{ id, gap, names, page, changes, fixable: isFixable(result), skippable_as }]
  })
  return { steps: (await Promise.all(steps)).flat() }
}
