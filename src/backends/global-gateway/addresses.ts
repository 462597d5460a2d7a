import { billingOf, fullNameOf, payerPhoneOf } from "../../framework"
import type { Addressed, PostalAddress } from "../../framework"
import { minimalBilling, type BillingAddress, type Reason } from "../../gateway"
import type { Transaction } from "../../modules/first-data/models/transaction"
import { countryCode, locate } from "../../places"

export interface Addresses {
  billing: BillingAddress
  shipping?: BillingAddress
}

/** How the gateway may word its refusal of a state. Each is `failed`, so nothing has happened. */
const ADDRESS_REFUSALS: readonly (string | null)[] = [
  "invalid_state",
  "invalid_zip",
  "invalid_address",
  "invalid_request",
  "check_invalid_details",
  "refused",
] satisfies Reason[]

function toGatewayAddress(address: PostalAddress | null | undefined): BillingAddress {
  return {
    name: fullNameOf(address),
    address1: address?.address_1,
    address2: address?.address_2,
    city: address?.city,
    state: address?.province,
    zip: address?.postal_code,
    country: address?.country_code,
    phone: address?.phone,
  }
}

export function addressesOf(purchase: Addressed): Addresses {
  const source = billingOf(purchase)
  const recipient = toGatewayAddress(purchase.shipping_address)
  return {
    billing: {
      ...toGatewayAddress(source),
      company: source?.company,
      phone: payerPhoneOf(purchase),
    },
    shipping: recipient.address1?.trim() || recipient.address2?.trim() ? recipient : undefined,
  }
}

/** The manual lists the fifty states and DC. What the gateway makes of any other is not known. */
const isListed = (address: BillingAddress): boolean => locate(address).kind === "state"

/** What a card's bank needs, in a form that the gateway has no cause to refuse. */
export function safeBilling(billing: BillingAddress): BillingAddress {
  return isListed(billing) ? billing : minimalBilling(billing)
}

/** TeleCheck needs the whole address, so all that can change is whether a territory is a country. */
function respelled(billing: BillingAddress): BillingAddress {
  const { kind, state, country } = locate(billing)
  if (kind !== "territory") return billing
  return { ...billing, state, country: countryCode(billing.country) === "US" ? country : "US" }
}

/** The addresses for a second try, without what the gateway may have refused. */
export function fallbackFor(
  { billing, shipping }: Addresses,
  method: Transaction["method"],
): Addresses {
  return {
    billing: method === "card" ? safeBilling(billing) : respelled(billing),
    shipping: shipping && isListed(shipping) ? shipping : undefined,
  }
}

/** Whether a refusal may be about an address that has a fallback. An unknown outcome never is. */
export function callsForFallback(
  reason: string | null,
  purchase: Addressed,
  method: Transaction["method"],
): boolean {
  if (!ADDRESS_REFUSALS.includes(reason)) return false
  const addresses = addressesOf(purchase)
  const { billing, shipping } = fallbackFor(addresses, method)
  return billing !== addresses.billing || shipping !== addresses.shipping
}
