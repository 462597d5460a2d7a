import { errors } from "../../errors"
import { toCents } from "../../framework"
import { sendCapture } from "../calls"
import type { Services } from "../medusa"
import { decideCapture, holdsOn } from "../rules"
import { carryOut, withPayment } from "./with-payment"

/** Postauth, for the capture that Medusa has just committed. The session must have that capture. */
export function capture(services: Services, sessionId: string, captureId: string): Promise<void> {
  return withPayment(services, sessionId, async (own, snapshot) => {
    const record = own?.payment.captures.find(({ id }) => id === captureId)
    if (!own || !snapshot || !record) throw errors.noAuthorization()
    const share = holdsOn(snapshot).find(({ charge }) => charge === own.charge)?.share ?? 0
    return carryOut(services, decideCapture(own, record, toCents(share)), record, (amount) =>
      sendCapture(services, own.charge, amount, record),
    )
  })
}
