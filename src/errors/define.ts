import { MedusaError } from "@medusajs/framework/utils"

const { INVALID_DATA, NOT_ALLOWED, NOT_FOUND, PAYMENT_AUTHORIZATION_ERROR, UNEXPECTED_STATE } =
  MedusaError.Types

/** An entry of the catalogue. Calling it makes the error. */
export interface ErrorEntry<Details extends unknown[]> {
  (...details: Details): MedusaError
  code: string | undefined
  status: number
}

/**
 * Medusa shows these types word for word. It stores an error's own properties and its cause with
 * the workflow, so none of them carries anything but a message and a code.
 */
function kind(status: number, make: (message: string, code?: string) => MedusaError) {
  return <Details extends unknown[] = []>(
    code: string | undefined,
    words: string | ((...details: Details) => string),
  ): ErrorEntry<Details> => {
    const entry = (...details: Details): MedusaError =>
      make(typeof words === "string" ? words : words(...details), code)
    return Object.assign(entry, { code, status })
  }
}

/** The request is at fault, and sending it again will not help. */
export const invalid = kind(400, (...said) => new MedusaError(INVALID_DATA, ...said))
/** The state of the payment, the settings or the gateway's answer stands in the way. */
export const notAllowed = kind(400, (...said) => new MedusaError(NOT_ALLOWED, ...said))
/** The payment was not taken. Completing a cart answers this with 200 and the cart. */
export const notPaid = kind(422, (...said) => new MedusaError(PAYMENT_AUTHORIZATION_ERROR, ...said))
export const notSetUp = kind(400, (...said) => new SetupError(...said))
export const missing = kind(404, (...said) => new MedusaError(NOT_FOUND, ...said))
export const outage = kind(500, (...said) => new MedusaError(UNEXPECTED_STATE, ...said))

/** The plugin is not set up to make this call. The message is for the merchant. */
export class SetupError extends MedusaError {
  constructor(message: string, code?: string) {
    super(NOT_ALLOWED, message, code)
  }
}

/** A value that was refused, with the path of the field that held it. */
export class FieldError extends MedusaError {
  constructor(
    readonly field: string,
    message: string,
  ) {
    super(INVALID_DATA, message)
  }
}

/** A workflow hands back a plain copy of the error that stopped it. */
export function messageOf(error: unknown): string {
  return String((error as { message?: unknown } | null)?.message ?? error)
}
