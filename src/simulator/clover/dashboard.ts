import { z } from "zod"
import type { Account } from "../account"
import { InputError, validate } from "../options"
import { dollarsText } from "../report/terminal"
import { refundedOf } from "./charge"
import { captureCharge, refundCharge } from "./money-calls"
import { Refusal } from "./refusal"

const dashboardAction = z.strictObject({
  action: z.enum(["capture", "refund", "void"]),
  oid: z.string(),
  amount: dollarsText.transform((dollars) => Math.round(Number(dollars) * 100)).optional(),
})

/** Does what a merchant can do in Clover's dashboard. No client hears of it. */
export function useDashboard(account: Account, input: unknown): object {
  const { action, oid, amount } = validate(dashboardAction, input)
  const charge = account.books.charges.get(oid)
  if (!charge) throw new InputError(`Clover has no charge ${oid}`)
  try {
    if (action === "capture") return captureCharge(account, oid, amount)
    if (action === "void") return refundCharge(account, oid)
    return refundCharge(account, oid, amount ?? charge.captured - refundedOf(charge))
  } catch (error) {
    throw error instanceof Refusal ? new InputError(error.message) : error
  }
}
