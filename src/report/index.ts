// The Virtual Terminal's report: reading it, learning its spelling, comparing it with the ledger.
export { compare, roughPeriodOf, type Case, type Comparison } from "./compare"
export { ReportError } from "./file/header"
export {
  MAX_REPORT_MEGABYTES,
  MAX_REPORT_ROWS,
  readReport,
  TOO_LARGE,
  type ReportFile,
} from "./file/read"
export { storeKey } from "./file/row"
export { addTo, Tally } from "./groups"
export type { Bill, Books, Call, Payment } from "./ledger"
export type { Change, Findings, PaymentNumber, Problem } from "./match/findings"
export type { DayTotal } from "./match/summary"
export { inSlices, type Progress, type Stage } from "./pace"
export { reconciledThrough, type Coverage } from "./reconciled"
export { TOLERANCE_MS, type Span } from "./spelling/clock"
export type { Memory, Reading } from "./spelling/reading"
export { describeKey, type Question, type Spelling } from "./spelling/topics"
export { addDays } from "./spelling/zone"
