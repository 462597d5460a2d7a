import { createStep, createWorkflow } from "@medusajs/framework/workflows-sdk"
import { StepResponse, WorkflowResponse } from "@medusajs/framework/workflows-sdk"
import { takeBack, type TakeBack } from "../payments/reconcile"

const takeBackStep = createStep(
  "first-data-take-back-step",
  async (input: TakeBack, { container }) => {
    const { id } = await takeBack(container, input)
    return new StepResponse({ id })
  },
)

/**
 * Takes back a report's row, an answer, a returned check or the mark of a subscription's payment,
 * and gives the id of the reversal in the ledger. Nothing is sent to the gateway.
 */
export const takeBackWorkflow = createWorkflow(
  "first-data-take-back",
  (input: TakeBack) => new WorkflowResponse(takeBackStep(input)),
)
