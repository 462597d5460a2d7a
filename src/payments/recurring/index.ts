// Schedules and their payments.
export { changeSchedule, recordRequestDone, retryRequest, type Change } from "./change"
export { stopSchedules, withPlans, withSchedules } from "./checkout"
export { finishInstallments, markInstallments, type Marking } from "./installments"
export { moveSchedule, quoteMove } from "./move"
export { readAgreement } from "./offers"
export { takeScheduleStep } from "./steps"
