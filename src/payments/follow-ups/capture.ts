import { toCents } from "../../framework"
import { sendPostauth } from "../calls"
import type { Services } from "../medusa"
import { decideCapture, holdsOn } from "../rules"
import { carryOut, noCharge, withBooks } from "./with-books"

/** Postauth, for the capture that Medusa has just committed. The session must have that capture. */
export function capture(services: Services, sessionId: string, captureId: string): Promise<void> {
  return withBooks(services, sessionId, async (own, books) => {
    const record = own?.payment.captures.find(({ id }) => id === captureId)
    if (!own || !books || !record) throw noCharge()
    const share = holdsOn(books).find(({ charge }) => charge === own.charge)?.share ?? 0
    return carryOut(services, decideCapture(own, record, toCents(share)), record, (amount) =>
      sendPostauth(services, own.charge, amount, record),
    )
  })
}
