import { createHash } from "node:crypto"
import { MedusaError } from "@medusajs/framework/utils"
import { dayInWords, dayOf } from "../../dates"
import { errors } from "../../errors"
import { billingOf, fullNameOf, locateAddress, type Purchase } from "../../framework"
import type { Settings } from "../../modules/first-data/settings/schema"
import { money, type Cents } from "../../money"
import type { PaymentRequest } from "./request"

/** Words to show a payer. The id is their digest, so it fits no other words and needs no table. */
export interface Consent {
  id: string
  text: string
}

export interface Debit {
  /** The cart or order. */
  scope: string
  amount: Cents
  purchase: Purchase
  origin: PaymentRequest["origin"]
  now: Date
}

export function consentId(scope: string, text: string): string {
  return createHash("sha256").update(`${scope}\n${text}`).digest("base64url")
}

export function canTakeChecks({ trading_name, support_phone }: Settings): boolean {
  return Boolean(trading_name && support_phone)
}

/** Why nothing that the payer could add would let them pay by check. */
export function obstacleToCheck(purchase: Purchase): MedusaError | null {
  const { shipping_address } = purchase
  const addresses = {
    billing: billingOf(purchase),
    shipping: shipping_address?.address_1 || shipping_address?.address_2 ? shipping_address : null,
  }
  const [which] =
    Object.entries(addresses).find(([, address]) => locateAddress(address).kind === "foreign") ?? []
  return which ? errors.checkNeedsUsAddress(which) : null
}

/** The authorization that sections 2.5.1 and 2.5.2 of the gateway's manual require. */
export function checkConsent(debit: Debit, settings: Settings): Consent {
  const { trading_name: merchant, support_phone: phone } = settings
  if (!canTakeChecks(settings)) {
    throw errors.checksNotSetUp()
  }
  const obstacle = obstacleToCheck(debit.purchase)
  if (obstacle) throw obstacle
  const billing = billingOf(debit.purchase)
  if (!locateAddress(billing).state) {
    throw errors.checkNeedsState()
  }
  const name = fullNameOf(billing)
  if (!name) throw errors.checkNeedsName()

  const [today, amount] = [dayInWords(dayOf(debit.now)), money(debit.amount)]
  const when = `on ${today}, or as soon after that as the bank allows`
  const text =
    debit.origin === "telephone"
      ? `On ${today}, ${name} authorizes ${merchant} to make one electronic (ACH) debit of ${amount} from your bank account. ` +
        `It will be withdrawn through the regular banking system ${when}. ` +
        "If it is returned unpaid, you will be charged a returned item fee up to the maximum allowed by law. " +
        `If you have any questions, or want to revoke this authorization, call us at ${phone} during business hours. ` +
        "Do you authorize the transaction? Please answer yes or no."
      : `I, ${name}, authorize ${merchant} to make one electronic (ACH) debit of ${amount} from my bank account ${when}. ` +
        "If it is returned unpaid, I may be charged a returned item fee up to the maximum allowed by law. " +
        `I give this authorization on ${today}. ` +
        `With questions, or to revoke it, I can call ${merchant} at ${phone}.`
  return { id: consentId(debit.scope, text), text }
}
