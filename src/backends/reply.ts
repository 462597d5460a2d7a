import type { CloverResult } from "../clover"
import { GatewayInputError, type Checks, type GatewayResult } from "../gateway"
import type { Transaction } from "../modules/first-data/models/transaction"
import type { BackendReply } from "./backend"

/** Waits for a client's result, and gives the ledger's columns for it. Bad input is a failure. */
export async function replyTo<Result extends GatewayResult | CloverResult>(
  request: Promise<Result>,
  moreColumns: (result: Result) => Omit<Partial<Transaction>, "outcome">,
): Promise<BackendReply> {
  try {
    const result = await request
    const columns = {
      outcome: result.outcome,
      reason: result.reason,
      message: result.merchantMessage,
      gateway_code: result.gatewayCode,
      gateway_text: result.gatewayText,
      reference: result.reference,
      approval_code: result.approvalCode,
      ...moreColumns(result),
    }
    return { columns, shopperMessage: result.shopperMessage }
  } catch (error) {
    // Any other error leaves the row in flight, to become unknown.
    if (!(error instanceof GatewayInputError)) throw error
    const { message } = error
    return {
      columns: { outcome: "failed", reason: "invalid_input", message },
      shopperMessage: message,
    }
  }
}

export function checkColumns({ street, zip, cardCode }: Checks): Partial<Transaction> {
  return { street_check: street, zip_check: zip, card_code_check: cardCode }
}
