import { z } from "zod"

/** What is not known about Clover. */
export const CLOVER_SWITCHES = {
  cloverVoid: z
    .enum(["refunded", "reversed", "missing", "refused"])
    .describe(
      "A voided charge reads as refunded, as reversed after approval or as a 404, or voids are refused",
    ),
  cloverIdempotency: z
    .enum(["charges", "all", "none"])
    .describe("Which calls replay their reply to a known idempotency key"),
  cloverListsDeclines: z.boolean().describe("The list of charges includes declines"),
  cloverListDelayMs: z.int().min(0).describe("How long a new charge is missing from that list"),
  cloverPartialCapture: z
    .enum(["keeps-amount", "lowers-amount", "keeps-hold", "no-partial-refund"])
    .describe(
      "A partial capture keeps the charge's amount, lowers it, leaves the rest held and refundable, or allows only a full refund",
    ),
  cloverBadCapture: z
    .enum(["coded", "vague", "approved"])
    .describe(
      "A second, late or too large capture gets its own error code, processing_error, or an approval",
    ),
  cloverFields: z
    .enum(["2024", "2023", "2021"])
    .describe(
      "The year whose fields a charge has: 2023 lacks amount_captured, and 2021 also the checks",
    ),
  cloverSurcharge: z
    .enum(["off", "included", "added"])
    .describe("Whether a surcharge of 3 % is part of a charge's amount, or comes on top"),
  cloverRateLimits: z.boolean().describe("Calls past 16 a second or 5 at once get a 429"),
}

export type CloverSwitches = z.infer<z.ZodObject<typeof CLOVER_SWITCHES>>

export const DEFAULT_CLOVER_SWITCHES: CloverSwitches = {
  cloverVoid: "refunded",
  cloverIdempotency: "charges",
  cloverListsDeclines: true,
  cloverListDelayMs: 0,
  cloverPartialCapture: "keeps-amount",
  cloverBadCapture: "coded",
  cloverFields: "2024",
  cloverSurcharge: "off",
  cloverRateLimits: true,
}
