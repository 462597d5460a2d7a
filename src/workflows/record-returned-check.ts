import { createStep, createWorkflow, WorkflowResponse } from "@medusajs/framework/workflows-sdk"
import { booksIdOf } from "../payments/audit"
import { recordReturnedCheck, type ReturnedCheck } from "../payments/follow-ups"
import { servicesOf } from "../payments/medusa"
import { look } from "../payments/repair"

const recordReturnedCheckStep = createStep(
  "first-data-record-returned-check-step",
  async (input: ReturnedCheck, { container }) => {
    const services = servicesOf(container)
    const sale = await recordReturnedCheck(services, input)
    await look(container, await booksIdOf(services, sale))
  },
)

/** Records that the bank returned a check, which leaves its order owing. */
export const recordReturnedCheckWorkflow = createWorkflow(
  "first-data-record-returned-check",
  (input: ReturnedCheck) => new WorkflowResponse(recordReturnedCheckStep(input)),
)
