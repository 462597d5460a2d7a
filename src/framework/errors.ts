import { MedusaError } from "@medusajs/framework/utils"

// Medusa shows these types word for word. It stores an error's own properties and its cause
// with the workflow, so none of them carries anything but a message and a code.

/** The request is at fault, and sending it again will not help. */
export function invalid(message: string, code: string): MedusaError {
  return new MedusaError(MedusaError.Types.INVALID_DATA, message, code)
}

/** The state of the payment, the settings or the gateway's answer stands in the way. */
export function refused(message: string, code: string): MedusaError {
  return new MedusaError(MedusaError.Types.NOT_ALLOWED, message, code)
}

export function notFound(what: string): MedusaError {
  return new MedusaError(MedusaError.Types.NOT_FOUND, `There is no such ${what}.`)
}

/** The payment was not taken. Completing a cart answers this with 200 and the cart. */
export function notPaid(message: string, code: string): MedusaError {
  return new MedusaError(MedusaError.Types.PAYMENT_AUTHORIZATION_ERROR, message, code)
}

/** A workflow hands back a plain copy of the error that stopped it. */
export function messageOf(error: unknown): string {
  return String((error as { message?: unknown } | null)?.message ?? error)
}
