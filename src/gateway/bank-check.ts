import { inspect } from "node:util"
import { z } from "zod"
import { regionCode } from "../places"
import { field, numeric, optional, parseInput } from "./input"
import { fitText, withoutSeparators } from "./text"
import type { XmlTender } from "./xml"

export interface CheckInput {
  routing: string
  account: string
  /** "pc", "ps", "bc" or "bs", or in words, such as "personal_checking" or "business savings". */
  accountType: string
  bankName: string
  bankState: string
  licenseNumber: string
  licenseState: string
  checkNumber?: string | null
  ssn?: string | null
}

export type AccountType = "pc" | "ps" | "bc" | "bs"

const ACCOUNT_TYPES: readonly [AccountType, RegExp][] = [
  ["pc", /^(pc|(personal)?checking)$/],
  ["ps", /^(ps|(personal)?savings?)$/],
  ["bc", /^(bc|businesschecking)$/],
  ["bs", /^(bs|businesssavings?)$/],
]

/** The ABA checksum weighs the nine digits 3, 7, 1 in turn. */
function isRoutingNumber(digits: string): boolean {
  if (!/^\d{9}$/.test(digits) || Number(digits) === 0) return false
  const weighed = [...digits].map((digit, place) => Number(digit) * Number("371"[place % 3]))
  return weighed.reduce((sum, value) => sum + value) % 10 === 0
}

/** Text only: a JavaScript number may have lost its leading zeros. */
function typedNumber(message: string, isValid: (compact: string) => boolean): z.ZodType<string> {
  return field(message, (text, value) => {
    const compact = withoutSeparators(text)
    return typeof value === "string" && isValid(compact) ? compact : null
  })
}

const checkDetails = z.object({
  routing: typedNumber("The routing number is not valid. It has 9 digits.", isRoutingNumber),
  account: typedNumber("The account number must be 1 to 18 digits.", (text) =>
    /^\d{1,18}$/.test(text),
  ),
  accountType: field("The account must be personal or business, checking or savings.", (text) => {
    const words = text.toLowerCase().replace(/[\s_-]/g, "")
    return ACCOUNT_TYPES.find(([, spelling]) => spelling.test(words))?.[0]
  }),
  bankName: field("The name of the bank is missing.", (text) => fitText(text, 40) || null),
  bankState: field("The bank's state must be a US state.", regionCode),
  licenseNumber: typedNumber("The license number must be 1 to 24 letters and digits.", (text) =>
    /^[A-Za-z0-9]{1,24}$/.test(text),
  ),
  licenseState: field("The license's state must be a US state.", regionCode),
  checkNumber: optional(
    numeric("The check number must be 1 to 6 digits.", (text) => /^\d{1,6}$/.exec(text)?.[0]),
  ),
  ssn: optional(
    typedNumber("The Social Security number must be 9 digits.", (text) => /^\d{9}$/.test(text)),
  ),
})

type CheckDetails = z.output<typeof checkDetails>

/** Valid bank details. They print as a mask, however they are printed. */
export class BankCheck {
  /** The end of the account number. A short number shows less, and never all of itself. */
  readonly last4: string
  readonly accountType: AccountType
  readonly bankName: string
  readonly #details: CheckDetails

  constructor(details: CheckDetails) {
    this.last4 = details.account.slice(2).slice(-4)
    this.accountType = details.accountType
    this.bankName = details.bankName
    this.#details = details
    Object.freeze(this)
  }

  /** The only way to the secrets. The package exports this class as a type, so it stays inside. */
  static tender(check: BankCheck): XmlTender {
    const details = check.#details
    const telecheck = {
      routing: details.routing,
      account: details.account,
      accounttype: details.accountType,
      checknumber: details.checkNumber,
      bankname: details.bankName,
      bankstate: details.bankState,
      dl: details.licenseNumber,
      dlstate: details.licenseState,
      ssn: details.ssn,
    }
    const secrets = [details.account, details.routing, details.licenseNumber, details.ssn]
    return { entities: { telecheck }, secrets }
  }

  toString(): string {
    return `check ****${this.last4}`
  }

  toJSON(): string {
    return this.toString()
  }

  [inspect.custom](): string {
    return `BankCheck <${this.toString()}>`
  }
}

/** Validates bank details as they were typed. Throws a `GatewayInputError` worded for shoppers. */
export function parseCheck(input: CheckInput | BankCheck): BankCheck {
  return input instanceof BankCheck
    ? input
    : new BankCheck(parseInput(checkDetails, input, "check"))
}
