const PREFIXES = { order: "order_", capture: "capt_", refund: "ref_" }
const ULID_DIGITS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"

/**
 * A filter on `id` for the records that were made in this time. Medusa has no index on
 * `created_at`, but its ids are ULIDs, whose first ten digits are the time.
 */
export function idsMadeBetween(entity: keyof typeof PREFIXES, from: Date, to: Date): object {
  const firstIdAt = (time: Date): string => {
    const digits = [...time.getTime().toString(32).padStart(10, "0")]
    return PREFIXES[entity] + digits.map((digit) => ULID_DIGITS[parseInt(digit, 32)]).join("")
  }
  return { $gte: firstIdAt(from), $lt: firstIdAt(to) }
}

export function timeOfId(id: string): Date {
  const digits = [...id.slice(-26, -16)].map((digit) => ULID_DIGITS.indexOf(digit).toString(32))
  return new Date(parseInt(digits.join(""), 32))
}
