import type { Behaviour } from "./options"
import type { Reply } from "./reply"

/** Thrown by any step that turns a request down, before it has booked anything. */
export class Refusal extends Error {
  constructor(readonly reply: Reply) {
    super(reply.error)
  }
}

/** A validation error, which leaves `r_approved` blank. */
export function invalid(error: string): Refusal {
  return new Refusal({ error })
}

export function declined(error: string, message = ""): Refusal {
  return new Refusal({ error, message, approved: "DECLINED" })
}

export function blocked(error: string): Refusal {
  return new Refusal({ error, approved: "FRAUD" })
}

export function bankDecline(letters = ""): Refusal {
  return declined(`SGS-000001: D:Declined:${letters}:`, "DECLINED")
}

export function duplicate(): Refusal {
  return new Refusal({ error: "SGS-005005: Duplicate transaction.", approved: "DUPLICATE" })
}

export const ERRORS = {
  xml: "SGS-020003: Invalid XML",
  store: "SGS-020005: Error (Merchant config file is missing, empty or cannot be read)",
  ordertype: "SGS-002300: Invalid transaction type.",
  amount: "SGS-002301: Transaction total amount is not valid. Please pass a valid amount.",
  parts: "SGS-002301: Charge total must be the sum of subtotal, tax, value added tax and shipping.",
  itemTotal: "SGS-002301: The subtotal must be the sum of the items.",
  tooLong: "SGS-005000: The server encountered a database error.",
  format: "CoreErr_Field_Format",
  unknownField: "CoreErr_InvalidField",
  state: "State must be selected.",
  orderExists: "SGS-005003: The order already exists in the database.",
  noAuthorization: "SGS-005002: No approved authorization found.",
  nothingToVoid: "SGS-005002: No transaction to void found.",
  nothingToCredit: "SGS-005002: No approved transaction found to credit.",
  creditsOff: "SGS-011202: Credits are not enabled for this merchant.",
  noSchedule: "SGS-005999: There was an unknown error in the database.",
  cardRequired: "SGS-020011: Creditcard or check information is required.",
  overLimit: "The purchase amount exceeds the merchant approved limit.",
} as const

const INVALID_TRANSACTION = "SGS-002300: Invalid transaction."

/** Refusals whose real texts are not known, each in two wordings. */
const UNRECORDED = {
  alreadyCaptured: {
    plain: "SGS-002300: This order has already been captured.",
    vague: ERRORS.noAuthorization,
  },
  exceedsAuthorized: {
    plain: "SGS-002301: The amount exceeds the authorized amount.",
    vague: ERRORS.amount,
  },
  exceedsCaptured: {
    plain: "SGS-002301: The credit amount exceeds the order total.",
    vague: ERRORS.amount,
  },
  alreadyVoided: {
    plain: "SGS-002300: This transaction has already been voided.",
    vague: ERRORS.nothingToVoid,
  },
  alreadySettled: {
    plain: "SGS-002300: This transaction has already been settled.",
    vague: ERRORS.nothingToVoid,
  },
  hasCredits: {
    plain: "SGS-002300: This transaction has credits against it.",
    vague: INVALID_TRANSACTION,
  },
  checkCredit: { plain: "32010 CheckErr: Check order type is wrong", vague: INVALID_TRANSACTION },
} satisfies Record<string, Record<Behaviour["refusalWording"], string>>

export function unrecorded(cause: keyof typeof UNRECORDED, behaviour: Behaviour): Refusal {
  return declined(UNRECORDED[cause][behaviour.refusalWording])
}
