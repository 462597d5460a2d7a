import { createStep, createWorkflow, WorkflowResponse } from "@medusajs/framework/workflows-sdk"
import { recordReturnedCheck, type ReturnedCheck } from "../payments/returned-check"

const recordReturnedCheckStep = createStep(
  "first-data-record-returned-check-step",
  async (input: ReturnedCheck, { container }) => {
    await recordReturnedCheck(container, input)
  },
)

/** Records that the bank returned a check, which leaves its order owing. */
export const recordReturnedCheckWorkflow = createWorkflow(
  "first-data-record-returned-check",
  (input: ReturnedCheck) => new WorkflowResponse(recordReturnedCheckStep(input)),
)
