/**
 * Medusa gives no code when it refuses to complete a cart, so only its words tell the cause.
 * integration-tests/refusals.spec.ts has Medusa say each of them.
 */
const REFUSALS = [
  ["empty", /^Cannot complete a cart with no items/],
  ["no_session", /^Payment (collection has not been initiated|sessions are required)/],
  ["provider_disabled", /^Payment providers? .+ not enabled in the cart's region/],
  ["no_shipping", /^No shipping method selected|^The cart items require shipping profiles/],
  ["no_country", /^Cannot complete a cart whose shipping address has no country/],
  ["no_stock", /^Not enough stock available for item (\w+)/],
  ["not_stocked", /^Item (\w+) is not stocked at location/],
  ["not_stocked", /^Variant (\w+) does not have any inventory items/],
  ["not_stocked", /is not associated with any stock location for variant (\w+)/],
  ["promotion", /^Promotion (.+ is not active|usage exceeds the (budget )?limit)\.$/],
  // Its check of the shipping fails so on an item whose variant has been deleted.
  ["crash", /^An unknown error occurred/],
  // The loyalty plugin's, which integration-tests/crowded/gift-cards.spec.ts has it say.
  ["credit", /^Gift card \(.*\) has expired$|^Insufficient balance$/],
] as const

export interface CompletionRefusal {
  cause: (typeof REFUSALS)[number][0]
  /** For stock, the id of the variant or of its inventory item. */
  subject?: string
}

export function completionRefusalIn(message: unknown): CompletionRefusal | undefined {
  for (const [cause, words] of REFUSALS) {
    const match = words.exec(String(message))
    if (match) return { cause, subject: match[1] }
  }
  return undefined
}
