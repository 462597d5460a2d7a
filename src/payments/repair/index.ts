// Meeting an order's needs: the look, the scheduled check, and a merchant's answers.
export { ACTIONS, ACTIONS_OF, answer, type Action, type Answer } from "./answer"
export { captureHold } from "./capture-hold"
export { withLookAtSchedule } from "./change-schedule"
export { look, lookAtCart, meetNeeds } from "./look"
export { resolveUnknown } from "./resolve-unknown"
export { runScheduledCheck } from "./scheduled-check"
