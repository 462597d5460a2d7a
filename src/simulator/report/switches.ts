import { z } from "zod"

/** What is not known about the Virtual Terminal's report. */
export const REPORT_SWITCHES = {
  reportTypes: z
    .enum(["terminal", "api", "codes"])
    .describe("The report's Type of an authorization is Authorize Only, PREAUTH or T1"),
  reportApproval: z
    .enum(["prefixed", "words", "code"])
    .describe("Its Approval is Y: and a code, the word Approved, or only a code"),
  reportZone: z.enum(["pacific", "central", "eastern", "utc"]).describe("The zone of its Date"),
  reportReturns: z.enum(["positive", "negative"]).describe("The sign of a Return"),
  reportVoids: z
    .enum(["row", "in-type", "in-approval"])
    .describe("A Void has a row, or is a mark on what it voided"),
  reportBillOrders: z
    .enum(["same", "suffixed", "own"])
    .describe(
      "A periodic bill's payments have its order number, that plus -1, -2 and so on, or a new one",
    ),
  reportFullReturn: z
    .enum(["unchanged", "zeroed"])
    .describe("The amount of a charge that was returned in full"),
}

export type ReportSwitches = z.infer<z.ZodObject<typeof REPORT_SWITCHES>>

export const DEFAULT_REPORT_SWITCHES: ReportSwitches = {
  reportTypes: "terminal",
  reportApproval: "prefixed",
  reportZone: "pacific",
  reportReturns: "positive",
  reportVoids: "row",
  reportBillOrders: "same",
  reportFullReturn: "unchanged",
}
