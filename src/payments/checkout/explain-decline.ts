import { DAY_MS } from "../../dates"
import { errors } from "../../errors"
import { billingOf, locateAddress } from "../../framework"
import type { Transaction } from "../../modules/first-data/models/transaction"
import { money } from "../../money"
import { readCharge, type NewCharge, type Sent } from "../calls"
import { readShopper, type Services } from "../medusa"
import { isLive, isSameShopper } from "../rules"

/** The duplicate lockout is the merchant's to set, and the manual gives a day as usual. */
const LOCKOUT_MS = DAY_MS

/** What to tell the payer of a payment that did not happen. The exact reason is the merchant's. */
export async function explainDecline(
  services: Services,
  { row, shopperMessage }: Sent,
  charge: NewCharge,
): Promise<Error> {
  if (row.reason === "invalid_input") return errors.invalidInput(shopperMessage ?? "")
  if (charge.request.payer.type === "admin") {
    const notice = row.reason === "check_declined" ? ` ${shopperMessage}` : ""
    return errors.paymentRefused(row.reason ?? row.outcome, `${row.message}${notice}`)
  }
  const ownWords =
    row.reason === "duplicate" ? await aboutLockout(services, row, charge) : aboutState(row, charge)
  return errors.paymentRefused(row.outcome, ownWords ?? shopperMessage ?? "")
}

/** Only for the shopper who made the first payment: it would tell a thief that the card is good. */
async function aboutLockout(
  services: Services,
  row: Transaction,
  { purchase }: NewCharge,
): Promise<string | undefined> {
  const since = new Date(Date.now() - LOCKOUT_MS)
  for (const earlier of await services.first_data.ledger.approvalsLike(row, since)) {
    if (earlier.verdict === "reject") continue
    if (!isSameShopper(purchase, await readShopper(services, earlier))) continue
    const charge = await readCharge(services, earlier.gateway_order_id)
    const tender = row.method === "card" ? "card" : "account"
    const what =
      charge && isLive(charge)
        ? `You have just paid ${money(row.amount_cents)} with this ${tender}`
        : `Your payment of ${money(row.amount_cents)} with this ${tender} was canceled just now`
    return `${what}, and the same amount cannot be charged again so soon. To pay for this order, wait a while or use another ${tender}.`
  }
  return undefined
}

/** There is nothing to correct in a true address whose state TeleCheck does not take. */
function aboutState(row: Transaction, { purchase }: NewCharge): string | undefined {
  const isUnlisted = locateAddress(billingOf(purchase)).kind !== "state"
  if (row.method !== "check" || row.reason !== "invalid_state" || !isUnlisted) return undefined
  return "We cannot take a check with this billing address. Pay by card instead."
}
