import { WorkflowManager } from "@medusajs/framework/orchestration"
import type { MedusaContainer } from "@medusajs/framework/types"

/** The hooks with which a store adds to what its providers are given, by their workflows' ids. */
const CONTEXT_HOOKS = {
  setCalculatedShippingPricingContext: "list-shipping-options-for-cart-with-pricing",
  setTaxLineContext: "update-tax-lines",
} as const

/**
 * What a store's handler of that hook returns for this input of its workflow, if it has one.
 * Medusa runs a handler only inside the workflow, which needs a stored cart, and a plan has none.
 * integration-tests/quotes/neighbors.spec.ts tests it.
 */
export async function readHookContext(
  container: MedusaContainer,
  hook: keyof typeof CONTEXT_HOOKS,
  workflowInput: object,
): Promise<Record<string, unknown> | undefined> {
  const workflowId = CONTEXT_HOOKS[hook]
  const handler = WorkflowManager.getWorkflow(workflowId)?.handlers_.get(hook)
  const stepArguments = {
    container,
    payload: workflowInput,
    invoke: {},
    context: {},
    metadata: { model_id: workflowId, action: hook, attempt: 1 },
    step: { definition: {} },
    transaction: { getFlow: () => ({}), hasTemporaryData: () => false, setTemporaryData() {} },
  }
  type Result = { output?: { output?: unknown } } | undefined
  const result = (await handler?.invoke(stepArguments as never)) as Result
  // Without a handler, the hook's step returns a symbol.
  const context = result?.output?.output
  return context && typeof context === "object" ? (context as Record<string, unknown>) : undefined
}
