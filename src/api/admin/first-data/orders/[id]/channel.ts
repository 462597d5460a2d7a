import { z } from "zod"
import type { Method } from "../../../../../modules/first-data/models/transaction"
import type { PaymentRequest } from "../../../../../payments/rules"

export const channelField = z.enum(["phone", "mail", "counter"])
export type Channel = z.output<typeof channelField>

/** Section 3.3 of the gateway's manual. TELEPHONE is for checks; a card by phone is MOTO. */
export function originOf(
  channel: Channel,
  method: Method,
): Pick<PaymentRequest, "origin" | "terminalType"> {
  if (channel === "counter") return { origin: "retail", terminalType: "pos" }
  const origin = channel === "phone" && method === "check" ? "telephone" : "moto"
  return { origin, terminalType: "unspecified" }
}
