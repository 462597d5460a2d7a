export type {
  SubscriptionEvent,
  SubscriptionEvent as ScheduleEvent,
} from "../payments/subscriptions"
export { answerAttentionWorkflow } from "./answer-attention"
export { markInstallmentsWorkflow } from "./mark-installments"
export { recordReturnedCheckWorkflow } from "./record-returned-check"
export { takeBackWorkflow } from "./take-back"
export { checkCartTax } from "./update-tax"
