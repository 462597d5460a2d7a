import { z } from "zod"
import type { Account } from "../account"
import { InputError, validate } from "../options"
import { totalOf } from "../order"
import { processRequest } from "../process-request"
import type { Request } from "../request"
import { billLines, keepLine } from "./lines"

const ORDER_TYPES = { sale: "SALE", capture: "POSTAUTH", void: "VOID", return: "CREDIT" }
const WALK_IN_CARD = { cardnumber: "5555555555554444", cardexpmonth: "12", cardexpyear: "99" }

export const dollarsText = z.coerce
  .string()
  .regex(/^\d+(\.\d\d?)?$/, "expected dollars, such as 12.99")

const terminalAction = z
  .strictObject({
    action: z.enum(["sale", "capture", "void", "return"]),
    oid: z.string().min(1).optional(),
    amount: dollarsText.optional(),
  })
  .refine(({ action, oid }) => oid || action === "sale", "Name the order with oid")
  .refine(({ action, amount }) => amount || action !== "sale", "A sale needs an amount")

/** Does what a merchant can do in the Virtual Terminal. No client hears of it. */
export function useTerminal(account: Account, body: unknown): { oid?: string } {
  const { books, storeNumber } = account
  const { action, oid: named, amount } = validate(terminalAction, body)
  const payment = [...books.schedules.values()]
    .flatMap((schedule) => billLines(account, schedule))
    .find(({ shownAs, oid }) => shownAs === named && shownAs !== oid)
  const oid = payment?.oid ?? named
  const order = books.orders.get(oid ?? "")
  const left = order ? totalOf(order, "SALE", "POSTAUTH") - totalOf(order, "CREDIT") : 0
  const whole = payment?.cents ?? (action === "capture" ? (order?.held ?? 0) : left)

  const request: Request = {
    ordertype: ORDER_TYPES[action],
    merchantinfo: { configfile: storeNumber },
    transactiondetails: { oid, ...(payment && action === "void" && { tdate: `${payment.tdate}` }) },
    ...(action !== "void" && { payment: { chargetotal: amount ?? (whole / 100).toFixed(2) } }),
    ...(action === "sale" && { creditcard: WALK_IN_CARD }),
    ...(action === "void" && order?.kind === "check" && { telecheck: { void: "1" } }),
    items: [],
    isAscii: true,
  }
  const reply = processRequest(request, account)
  if (reply.error) throw new InputError(reply.error)
  keepLine(books, request, reply, { user: "merchant", about: payment?.tdate })
  return { oid: named ?? reply.ordernum }
}
