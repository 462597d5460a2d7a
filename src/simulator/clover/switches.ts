import { z } from "zod"

/** What is not known about Clover. docs/simulator.md says what each value does. */
export const CLOVER_SWITCHES = {
  cloverVoid: z
    .enum(["refunded", "reversed", "missing", "refused"])
    .describe("How a voided charge reads, or that voids are refused"),
  cloverIdempotency: z
    .enum(["charges", "all", "none"])
    .describe("Which calls replay their reply to a known idempotency key"),
  cloverListsDeclines: z.boolean().describe("The list of charges includes declines"),
  cloverListDelayMs: z.int().min(0).describe("How long a new charge is missing from that list"),
  cloverPartialCapture: z
    .enum(["keeps-amount", "lowers-amount", "keeps-hold", "no-partial-refund"])
    .describe("What a partial capture does to the charge"),
  cloverBadCapture: z
    .enum(["coded", "vague", "approved"])
    .describe("The reply to a second, late or too large capture"),
  cloverFields: z.enum(["2024", "2023", "2021"]).describe("The year whose fields a charge has"),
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
