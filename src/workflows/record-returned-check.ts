import { createStep, createWorkflow, WorkflowResponse } from "@medusajs/framework/workflows-sdk"
import { recordReturnedCheck, type ReturnedCheck } from "../payments/follow-ups"
import { servicesOf } from "../payments/medusa"
import { syncOrder } from "../payments/sync"

const recordReturnedCheckStep = createStep(
  "first-data-record-returned-check-step",
  async (input: ReturnedCheck, { container }) => {
    const services = servicesOf(container)
    const sale = await recordReturnedCheck(services, input)
    await syncOrder(container, sale.gateway_order_id)
  },
)

/** Records that the bank returned a check, which leaves its order owing. */
export const recordReturnedCheckWorkflow = createWorkflow(
  "first-data-record-returned-check",
  (input: ReturnedCheck) => new WorkflowResponse(recordReturnedCheckStep(input)),
)
