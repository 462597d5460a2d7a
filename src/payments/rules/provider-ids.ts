import type { Method } from "../../modules/first-data/models/transaction"

export const PROVIDER_IDS = {
  card: "pp_first-data_card",
  check: "pp_first-data_check",
} as const satisfies Record<Method, string>

export function isOurProvider(providerId: unknown): boolean {
  return Object.values<unknown>(PROVIDER_IDS).includes(providerId)
}
