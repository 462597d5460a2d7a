import { z } from "zod"
import type { Match, TransactionFilter } from "../../../../modules/first-data/ledger-search"
import { METHODS, OPERATIONS, OUTCOMES } from "../../../../modules/first-data/models/transaction"
import { ENVIRONMENTS, typedDollars } from "../../../../modules/first-data/settings/schema"
import { toCents } from "../../../../framework"
import type { Services } from "../../../../payments/medusa"
import { idField, oneOrMore } from "../../../input/query-fields"
import { asciiDigits } from "../../../../places"

const time = z
  .union(
    [z.iso.datetime({ offset: true }), z.iso.date()],
    "Give a date or a time, such as 2026-12-20 or 2026-12-20T09:00:00Z.",
  )
  .transform((text) => new Date(text))
  .refine((date) => date.getTime() >= 0, "Give a date from 1970 on.")

export const filterSchema = z.strictObject({
  q: z
    .string()
    .trim()
    .max(200, "Search for at most 200 characters.")
    .regex(/^\P{Cc}*$/u, "Search for one line of plain text.")
    .optional(),
  order_id: idField.optional(),
  cart_id: idField.optional(),
  gateway_order_id: idField.optional(),
  outcome: oneOrMore(OUTCOMES).optional(),
  operation: oneOrMore(OPERATIONS).optional(),
  method: oneOrMore(METHODS).optional(),
  environment: oneOrMore(ENVIRONMENTS).optional(),
  created_from: time.optional(),
  created_before: time.optional(),
})

export async function filterOf(
  services: Services,
  { q, ...filter }: z.output<typeof filterSchema>,
): Promise<TransactionFilter> {
  return q ? { ...filter, matches: await readingsOf(services, asciiDigits(q)) } : filter
}

/** Everything that a search can mean. Each is an exact match on an index. */
async function readingsOf({ order }: Services, q: string): Promise<Match[]> {
  const matches: Match[] = [
    ["id", q],
    ["scope", q],
    ["order_id", q],
    ["gateway_order_id", q],
    ["schedule_id", q],
    ["reference", q],
    ["charge_id", q.toUpperCase()],
    ["approval_code", q.toUpperCase()],
  ]

  const last4 = /^[*•x\s]*(\d{4})$/i.exec(q)?.[1]
  if (last4) matches.push(["last4", last4])

  // A search changes nothing, so 1.500, which a form would call ambiguous, may find $1,500.
  const amount = typedDollars.safeParse(q.replace(/^([1-9]\d{0,2})\.(\d{3})$/, "$1$2"))
  if (amount.success && !/^0\d/.test(q)) matches.push(["amount_cents", toCents(amount.data)])

  const orderNumber = /^#?\s*([1-9]\d{0,8})$/.exec(q)?.[1]
  if (orderNumber) {
    // Medusa filters by display_id, though its type does not say so.
    const filter: object = { display_id: Number(orderNumber) }
    const [found] = await order.listOrders(filter, { select: ["id"], take: 1 })
    if (found) matches.push(["order_id", found.id])
  }
  return matches
}
