export { stateCode, zipCode } from "../places"
export { minimalBilling, US_STATES } from "./addresses"
export { parseCheck, type AccountType, type BankCheck, type CheckInput } from "./bank-check"
export { looksLikeCardNumber, parseCard, type Card, type CardInput } from "./card"
export type { Check, Checks } from "./checks"
export {
  ENDPOINTS,
  GatewayClient,
  type CallOptions,
  type GatewayClientOptions,
  type Mode,
} from "./client"
export { readCredentials, readCredentialsAsync, type Credentials } from "./credentials"
export { CredentialsError, type CredentialsProblem } from "./credentials-error"
export { GatewayInputError } from "./input"
export { cents, dollars, sumCents, type Cents } from "../money"
export { REASONS, type Outcome, type Reason } from "./reasons"
export type {
  Amount,
  BillingAddress,
  Breakdown,
  CardPayment,
  CardValidation,
  CheckPayment,
  CheckVoid,
  Credit,
  ForcedTicket,
  Item,
  PeriodicBill,
  PeriodicChange,
  Postauth,
  Schedule,
  ShippingAddress,
  ShippingQuery,
  TaxQuery,
  Void,
} from "./requests"
export type {
  ApprovedResult,
  GatewayResult,
  ShippingResult,
  TaxResult,
  UnapprovedResult,
} from "./result"
export { MAX_ITEMS } from "./totals"
