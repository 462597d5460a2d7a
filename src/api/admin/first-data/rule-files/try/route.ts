import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { z } from "zod"
import { SetupError } from "../../../../../errors"
import { toCents } from "../../../../../framework"
import { typedDollars, typedInteger } from "../../../../../modules/first-data/settings/schema"
import { destinationOf, hasOnlyClover } from "../../../../../modules/first-data/settings/store"
import { servicesOf } from "../../../../../payments/medusa"
import { previewFromGateway, previewFromRules, type Preview } from "../../../../../quotes"
import { withFieldProblems } from "../../../../input/field-problems"

export interface TriedAddress {
  files: Preview
  gateway: Preview
}

const place = z.string().trim().max(40, "Use at most 40 characters.").optional()

const bodySchema = z.strictObject({
  country: place,
  state: place,
  zip: place,
  carrier: typedInteger(0, 9999),
  weight: z.number("Enter a number.").min(0, "Enter zero or more.").max(1e9, "This is too heavy."),
  items: typedInteger(1, 1_000_000),
  total: typedDollars,
  /** Drafts, to try in place of the saved files. */
  shipping_file: z.string().optional(),
  fulltax: z.string().optional(),
})

/** Prices a parcel by the store's copy of the rule files, and by the gateway's. */
export const POST = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const body = bodySchema.parse(req.body)
  const { settings, accounts } = servicesOf(req.scope).first_data
  const saved = await settings.read()
  const { shipping_file = saved.shipping_file, fulltax = saved.fulltax, total, ...parcel } = body
  const request = { ...parcel, totalCents: toCents(total) }

  const drafts = { shipping_file, fulltax }
  const files = previewFromRules(drafts, request)
  try {
    const client = await accounts.client(destinationOf(saved))
    const gateway = await previewFromGateway(client, drafts, request)
    res.json({ files, gateway } satisfies TriedAddress)
  } catch (error) {
    if (!(error instanceof SetupError)) throw error
    const problem = hasOnlyClover(saved) ? "Clover calculates no shipping or tax." : error.message
    const none = { amount: null, problem }
    const gateway = { shipping: { ...none, zone: null, line: null }, tax: { ...none, rate: null } }
    res.json({ files, gateway } satisfies TriedAddress)
  }
})
