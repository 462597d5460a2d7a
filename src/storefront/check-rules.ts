import { STATES as US_STATES, TERRITORIES } from "../places/table"
import { plain } from "./card-rules"

const ROUTING_WEIGHTS = [3, 7, 1, 3, 7, 1, 3, 7, 1]

export function routingFault(digits: string): "incomplete" | "invalid" | null {
  if (digits.length !== ROUTING_WEIGHTS.length) return "incomplete"
  const sum = ROUTING_WEIGHTS.reduce((total, weight, at) => total + weight * Number(digits[at]), 0)
  return sum > 0 && sum % 10 === 0 ? null : "invalid"
}

/** The states, the District of Columbia and the territories. */
export const STATES = [...US_STATES, ...TERRITORIES]
  .map(([code, name]) => ({ code, name }))
  .sort((a, b) => a.name.localeCompare(b.name, "en"))

export function isLicenseNumber(text: string): boolean {
  return /^[a-z\d]{1,24}$/i.test(plain(text).replace(/[\s\p{Pd}\p{Cf}]/gu, ""))
}
