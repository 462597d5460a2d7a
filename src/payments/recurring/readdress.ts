import type { MedusaContainer } from "@medusajs/framework/types"
import { money, refused } from "../../framework"
import type { Cents } from "../../gateway"
import { FieldError } from "../../modules/first-data/errors"
import type { Schedule } from "../../modules/first-data/models/schedule"
import { readScheduleBooks } from "../audit"
import { readCountries, servicesOf } from "../medusa"
import {
  presentAddresses,
  placeOf,
  pricedAt,
  priceOf,
  pricingOf,
  ships,
  titleOf,
  withAddress,
} from "../rules"
import type { Address, ScheduleBooks } from "../rules"
import { changeSchedule, requireChangeable, type Change } from "./modify-or-cancel"
import { contentsAt } from "./reprice"

// A customer's new delivery address. The first order keeps its own: it may have shipped already.

export interface Move extends Pick<Change, "card" | "withoutCard" | "payer"> {
  address: Address
  /** The amount that the customer has agreed to. */
  expected?: Cents
}

interface Quote {
  /** Missing where tax and shipping stay as they are. */
  amount?: Cents
  values: Partial<Schedule>
}

async function quote(
  container: MedusaContainer,
  own: ScheduleBooks,
  address: Address,
): Promise<Quote> {
  const { contents: present, pricing } = pricingOf(own)
  requireChangeable(own)
  if (!ships(present)) throw refused("Nothing is shipped for this subscription.", "nothing_shipped")
  const countries = await readCountries(servicesOf(container), own.buyer?.region_id ?? null)
  if (!countries.includes(address.country_code ?? "")) {
    throw new FieldError("shipping_address.country_code", "The store does not deliver there.")
  }

  const addresses = withAddress(own, "shipping_address", address)
  const moved = { ...presentAddresses(own), shipping_address: address }
  const place = placeOf(present, moved)
  if (place === pricing.place) return { values: { addresses } }
  // A price that the merchant has yet to enter must not get lost in this one.
  const { amount_cents: waiting } = own.schedule.request ?? {}
  const base = pricing.edited && priceOf(pricing.edited) === waiting ? pricing.edited : present
  const contents = await contentsAt(container, own, moved, waiting ? pricedAt(base, waiting) : base)
  const repriced = { place, amount_cents: pricing.amount_cents }
  const values = { addresses, contents, title: titleOf(contents), pricing: repriced }
  return { amount: priceOf(contents), values }
}

/** What each payment would be with another delivery address. */
export async function quoteMove(
  container: MedusaContainer,
  id: string,
  address: Address,
): Promise<Cents> {
  const own = await readScheduleBooks(servicesOf(container), id)
  return (await quote(container, own, address)).amount ?? pricingOf(own).pricing.amount_cents
}

/** The address holds at once, even where the amount has to wait for the merchant. */
export async function moveSchedule(
  container: MedusaContainer,
  id: string,
  { address, expected, ...change }: Move,
): Promise<void> {
  const services = servicesOf(container)
  const { schedules } = services.first_data
  const own = await readScheduleBooks(services, id)
  const { amount, values } = await quote(container, own, address)
  const present = pricingOf(own).pricing.amount_cents
  if ((amount ?? present) !== (expected ?? present)) {
    throw refused(
      `At that address each payment is ${money(amount ?? present)}. Agree to that amount first.`,
      "amount_changed",
    )
  }

  // Stored first, so that no crash can leave the new amount with the old address.
  await schedules.update(id, values)
  if (!amount) return
  try {
    await changeSchedule(services, id, {
      ...change,
      action: "modify",
      amount_cents: amount,
      mayWait: true,
    })
  } catch (error) {
    const { addresses, contents, title, pricing } = own.schedule
    await schedules.update(id, { addresses, contents, title, pricing })
    throw error
  }
}
