import type { Gateway } from "../modules/first-data/settings/schema"

/** What a gateway can do, as plain data for the money rules. */
export interface Abilities {
  /** For how long it lets an authorization be captured. */
  captureDays: number
  /** For how long a bank can be relied on to keep a hold, by the card's brand. */
  holdDays: { other: number } & Partial<Record<string, number>>
  checks: boolean
  subscriptions: boolean
  /** Whether it can be asked what became of a call. */
  lookUp: boolean
  /** Where a merchant sees its transactions. */
  dashboard: string
}

export const ABILITIES: Record<Gateway, Abilities> = {
  global_gateway: {
    // The manual, under "Ticket Only".
    captureDays: 30,
    // Under "Authorize Only" it gives three days to several months, and no brand. Stripe allows seven.
    holdDays: { other: 7 },
    checks: true,
    subscriptions: true,
    lookUp: false,
    dashboard: "the Virtual Terminal",
  },
  clover: {
    // Its longest hold. We know of no other limit.
    captureDays: 30,
    // Clover's documents of August 2024: Visa 7, Mastercard 30. Other brands get the shorter time.
    holdDays: { mastercard: 30, other: 7 },
    checks: false,
    subscriptions: false,
    lookUp: true,
    dashboard: "Clover's dashboard",
  },
}

export function holdDaysOf({ gateway, brand }: { gateway: Gateway; brand: string | null }): number {
  const { holdDays } = ABILITIES[gateway]
  return holdDays[brand ?? "other"] ?? holdDays.other
}
