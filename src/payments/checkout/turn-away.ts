import { refused } from "../../framework"
import type { SetupError } from "../../modules/first-data/errors"
import type { Services } from "../medusa"

/** Tells the operator the cause and its cure, and gives the error that a shopper may read. */
export async function turnAway({ first_data }: Services, cause: SetupError): Promise<Error> {
  const code = cause.code ?? "not_configured"
  await first_data.notices.report(code, `A shopper was turned away. ${cause.message}`)
  return refused(
    "This store cannot take this payment right now. You have not been charged. Contact the store, or pay another way.",
    code,
  )
}
