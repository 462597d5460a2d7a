import type { Gateway } from "../modules/first-data/settings/schema"

/** What a gateway can do, as plain data for the money rules. */
export interface Abilities {
  /** For how long it lets an authorization be captured. */
  captureDays: number
  checks: boolean
  subscriptions: boolean
  /** Whether it can be asked what became of a call. */
  lookUp: boolean
}

export const ABILITIES: Record<Gateway, Abilities> = {
  global_gateway: { captureDays: 30, checks: true, subscriptions: true, lookUp: false },
}
