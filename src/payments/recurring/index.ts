// Schedules and their payments.
export { changeSchedule, recordRequestDone, retryRequest, type Change } from "./change"
export { stopSchedules, withPlans, withSchedules } from "./checkout"
export { finishInstallments, markInstallments, type Marking } from "./installments"
export { readAgreement } from "./offers"
export { reviewSchedule } from "./review"
export { stopIfUnwanted } from "./stop"
