import type { MedusaRequest } from "@medusajs/framework/http"
import type { SubscriptionChange } from "../../payments/subscriptions"
import { takeFirstData } from "./hold-tender"
import { readCard } from "./read-tender"

/** The card that the gateway may want for a change of subscription, or word that there is none. */
export function takeCardAgain(
  req: MedusaRequest,
): Pick<SubscriptionChange, "card" | "withoutCard"> {
  const { card, without_card } = takeFirstData(req)
  return { card: card == null ? undefined : readCard(card), withoutCard: without_card === true }
}
