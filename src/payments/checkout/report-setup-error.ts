import { errors, type SetupError } from "../../errors"
import type { Services } from "../medusa"

/** Tells the operator the cause and its cure, and gives the error that a shopper may read. */
export async function reportSetupError(
  { first_data }: Services,
  cause: SetupError,
): Promise<Error> {
  const code = cause.code ?? "not_configured"
  await first_data.notices.report(code, `A shopper could not pay. ${cause.message}`)
  return errors.storeNotReady(code)
}
