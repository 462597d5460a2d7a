// Reads an order's books and lists what differs. It changes nothing else.
export { refusesAccount } from "./account"
export { ATTENTION_EVENT, audit, auditAround, type AttentionEvent } from "./audit"
export { runningSchedules, startedSchedules } from "./plans"
export { booksIdOf, booksIdOfSubject, readBooks, readChargeBooksOf } from "./read-books"
export { readScheduleBooks } from "./read-schedule"
export { listTaxDifference } from "./tax"
