export type { Check, Checks } from "../gateway/checks"
export type { CallOptions } from "../gateway/client"
export { GatewayInputError } from "../gateway/input"
export type { Outcome } from "../gateway/reasons"
export type { CloverCharge } from "./charge-state"
export { CloverClient } from "./client"
export type { ConnectionProblem, CloverConnectionTest } from "./connection-test"
export { CLOVER_HOSTS } from "./hosts"
export type { FindResult, ReadResult } from "./lookups"
export { CLOVER_REASONS, type CloverReason } from "./reasons"
export type { CloverCard } from "./replies"
export type {
  CaptureInput,
  ChargeQuery,
  ChargeSearch,
  CloverClientOptions,
  ChargeInput,
  RefundInput,
} from "./requests"
export type { CloverResult } from "./result"
export { createThrottle, RATE_LIMITS, type Throttle } from "./throttle"
