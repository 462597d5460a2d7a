import { createStep, createWorkflow, WorkflowResponse } from "@medusajs/framework/workflows-sdk"
import { markInstallments, type Marking } from "../payments/subscriptions"

const markInstallmentsStep = createStep(
  "first-data-mark-installments-step",
  async (input: Marking, { container }) => {
    await markInstallments(container, input)
  },
)

/** Marks expected payments as paid or failed. Each paid one gets its order, once. */
export const markInstallmentsWorkflow = createWorkflow(
  "first-data-mark-installments",
  (input: Marking) => new WorkflowResponse(markInstallmentsStep(input)),
)
