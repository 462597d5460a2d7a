import type { TypedAddress } from "../../places"
import { typedAddressOf, type MedusaAddress } from "../address"
import type { TaxAddressRole } from "../problems"
import type { Sale, SaleItem, SaleMethod } from "./sale"

// The one place that decides which address is taxed: where the shopper gets the goods.

export interface TaxedAddress extends TypedAddress {
  role: TaxAddressRole
  /** As Medusa has it, street included. */
  given?: MedusaAddress | null
}

export function addressOfItem(sale: Sale, item: SaleItem): TaxedAddress {
  // A download goes with the goods beside it.
  const goods = isShipped(sale, item) ? item : sale.items.find((each) => isShipped(sale, each))
  if (!goods) return firstGiven(sale, "billing", "shipping")
  const method = sale.shipping_methods.findLast((each) => !each.isReturn && carries(each, goods))
  if (method) return handoverOf(sale, method)
  return firstGiven(sale, "shipping", "billing")
}

export function addressOfMethod(sale: Sale, method: SaleMethod): TaxedAddress {
  const [goods] = goodsOf(sale, method)
  const delivers = !method.isReturn && sale.items.some((item) => isShipped(sale, item))
  return goods && !delivers ? addressOfItem(sale, goods) : handoverOf(sale, method)
}

/** What a method's price is paid for. With nothing to ship, that is the whole sale. */
export function goodsOf(sale: Sale, method: SaleMethod): SaleItem[] {
  const carried = sale.items.filter((item) => isShipped(sale, item) && carries(method, item))
  const added = method.isSold || method.isReturn ? [] : carried.filter((item) => !item.isSold)
  return [added, carried].find((items) => items.length > 0) ?? sale.items
}

/** Medusa marks no custom item as shipped, so the order's shipping method has to say it. */
function isShipped(sale: Sale, { requires_shipping, variant_id }: SaleItem): boolean {
  return Boolean(requires_shipping) || (!variant_id && sale.shipping_methods.length > 0)
}

function carries(method: SaleMethod, item: SaleItem): boolean {
  return !method.profileId || !item.profileId || method.profileId === item.profileId
}

function handoverOf(sale: Sale, { pickup }: SaleMethod): TaxedAddress {
  return pickup ? inRole(sale, "pickup", pickup) : inRole(sale, "shipping", sale.shipping_address)
}

type Role = Exclude<TaxAddressRole, "pickup">

/** The second stands in for a first that is blank. A half-typed first is to be finished. */
function firstGiven(sale: Sale, first: Role, second: Role): TaxedAddress {
  const of = (role: Role): TaxedAddress => inRole(sale, role, sale[`${role}_address`])
  return isBlank(of(first)) && !isBlank(of(second)) ? of(second) : of(first)
}

/** Medusa gives a new cart an address that holds nothing but its region's country. */
function isBlank({ country, state, zip }: TypedAddress): boolean {
  const isAbroad = Boolean(country) && country?.toLowerCase() !== "us"
  return !state?.trim() && !zip?.trim() && !isAbroad
}

function inRole(sale: Sale, role: TaxAddressRole, given?: MedusaAddress | null): TaxedAddress {
  const address = typedAddressOf(given)
  if (address.country || isBlank(address)) return { ...address, role, given }
  return { ...address, role, given, country: sale.shipping_address?.country_code }
}
