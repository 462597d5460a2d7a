// Schedules and their payments.
export { changeSchedule, recordRequestDone, retryRequest, type Change } from "./modify-or-cancel"
export { requireProviderForPlans, stopSchedules, withPlans, withSchedules } from "./start"
export { finishInstallments, markInstallments, type Marking } from "./installments"
export { moveSchedule, quoteMove } from "./readdress"
export { readAgreement } from "./offers"
export { takeScheduleStep } from "./steps"
