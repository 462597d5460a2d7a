import { createStep, createWorkflow, WorkflowResponse } from "@medusajs/framework/workflows-sdk"
import { answer, type Answer } from "../payments/sync"

const answerAttentionStep = createStep(
  "first-data-answer-attention-step",
  async (input: Answer, { container }) => {
    await answer(container, input)
  },
)

/** Answers an entry of the needs-attention list. The ledger is never rolled back, so nor is this. */
export const answerAttentionWorkflow = createWorkflow(
  "first-data-answer-attention",
  (input: Answer) => new WorkflowResponse(answerAttentionStep(input)),
)
