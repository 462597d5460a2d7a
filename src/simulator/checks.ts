import { isInUs } from "./addresses"
import { openOrder, type Handler } from "./new-orders"
import { declined, invalid } from "./refusals"
import { approval } from "./reply"
import type { Request } from "./request"
import { chargeOf } from "./validation"

const DECLINED_ACCOUNT = "4000000002"
const UNKNOWN_ROUTING = "999999992"

/** TeleCheck's notice, which the law makes a merchant show word for word. */
export const DECLINE_NOTICE =
  "We are sorry that we cannot accept your check at this time. Our decision is based, in whole " +
  "or in part, on information provided to us by TeleCheck. We encourage you to call TeleCheck at " +
  "1-877-678-5898 or write TeleCheck Customer Care at P.O. Box 4513, Houston, TX 77210-4513. " +
  "Please provide TeleCheck your driver's license number and the state where it was issued, and " +
  "the complete banking numbers printed on the bottom of your check. Under the Fair Credit " +
  "Reporting Act, you have the right to a free copy of your information held in TeleCheck's " +
  "files within 60 days from today. You may also dispute the accuracy or completeness of any " +
  "information in TeleCheck's customer report. TeleCheck did not make the adverse decision NOT " +
  "to accept your check and is unable to explain why this decision was made."

const FILLED = /./
type Rule = [entity: "telecheck" | "billing", field: string, form: RegExp, error: string]

const REQUIRED: Rule[] = [
  ["telecheck", "routing", /^\d{1,9}$/, "32005 CheckErr: Invalid transit routing"],
  ["telecheck", "account", /^\d{1,18}$/, "32006 CheckErr: Invalid MICR"],
  ["telecheck", "accounttype", /^[pb][cs]$/i, "32004 CheckErr: Invalid account type"],
  ["telecheck", "checknumber", /^\d{0,6}$/, "32007 CheckErr: Invalid check number"],
  ["telecheck", "bankname", FILLED, "Please enter the name of your Bank."],
  ["telecheck", "bankstate", FILLED, "Please select a Bank State."],
  ["billing", "name", FILLED, "Name must be filled in."],
]

/** Needed unless the customer is at the counter or ordered by mail. */
const REQUIRED_REMOTELY: Rule[] = [
  ["telecheck", "dl", FILLED, "Please enter your entire Driver's License or State ID Number."],
  [
    "telecheck",
    "dlstate",
    FILLED,
    "Please select the state where your Driver's License or State ID was issued.",
  ],
  ["billing", "address1", FILLED, "Please enter an Address."],
  ["billing", "city", FILLED, "Please enter a City."],
  ["billing", "state", FILLED, "Please select a State."],
  ["billing", "zip", FILLED, "Please enter a ZIP Code."],
  ["billing", "phone", FILLED, "Please enter a Home Phone Number."],
]

export function isCheck({ telecheck }: Request): boolean {
  return Boolean(telecheck?.account ?? telecheck?.routing) || telecheck?.void === "1"
}

export const checkSale: Handler = (request, account, oid) => {
  const { books, behaviour } = account
  const { telecheck = {}, transactiondetails } = request
  if (request.ordertype !== "SALE" || telecheck.void === "1" || request.periodic?.action) {
    throw invalid("32010 CheckErr: Check order type is wrong")
  }
  const cents = chargeOf(request)
  const order = openOrder(account, oid, "check")
  const isRemote = !/^(retail|moto|mail)$/i.test(transactiondetails?.transactionorigin ?? "")
  for (const [entity, field, form, error] of [
    ...REQUIRED,
    ...(isRemote ? REQUIRED_REMOTELY : []),
  ]) {
    if (!form.test(request[entity]?.[field] ?? "")) throw invalid(error)
  }
  if (!isInUs(request.shipping ?? {})) throw invalid("32001 CheckErr: Invalid order data")

  if (telecheck.routing === UNKNOWN_ROUTING) {
    throw declined("32009 CheckErr: Routing number does not match")
  }
  if (telecheck.account === DECLINED_ACCOUNT) throw declined(DECLINE_NOTICE, "DECLINED")
  const number = `${telecheck.routing} ${telecheck.account}`
  if (!books.claimCharge(number, cents, behaviour.duplicateLockoutMinutes)) {
    throw declined("duplicate txn, stop")
  }
  const reply = approval(oid, books.enter(order, "SALE", cents), books.nextReference())
  return { ...reply, approved: "SUBMITTED", message: "SUBMITTED", avs: "" }
}
