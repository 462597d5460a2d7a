import type { BigNumberInput } from "@medusajs/framework/types"
import { MathBN } from "@medusajs/framework/utils"
import { cents, type Cents } from "../../gateway"
import type { Transaction } from "../../modules/first-data/models/transaction"
import { money, toCents, totalOf } from "../amounts"
import type { Payment, PaymentRecord } from "../medusa/payment"
import { approved, standingOf, takenBy, type Charge } from "./charge"

/** What to do about a capture or refund that Medusa asks for. */
export type Step =
  | { do: "send"; amount: Cents }
  | { do: "nothing" }
  /** The gateway has done this already, for a record that Medusa lost. */
  | { do: "relabel"; row: Transaction }
  | Refusal

export interface Refusal {
  do: "refuse"
  code: string
  message: string
}

const refuse = (code: string, message: string): Refusal => ({ do: "refuse", code, message })

export const IN_PROGRESS = refuse(
  "in_progress",
  "Another operation on this payment is waiting for the gateway. Try again when it has finished.",
)
export const UNRESOLVED = refuse(
  "unknown_outcome",
  "An earlier operation on this payment may or may not have gone through. Answer for it under First Data → Needs attention first.",
)
const GIVEN_UP = refuse(
  "released",
  "This authorization was canceled and can no longer be captured.",
)

/** Approved captures or refunds whose record Medusa no longer has. */
export function unrecorded(charge: Charge, records: readonly PaymentRecord[]): Transaction[] {
  return charge.followUps.filter(
    (row) =>
      row.outcome === "approved" &&
      row.record_id &&
      !records.some(({ id }) => id === row.record_id),
  )
}

export function captureStep(charge: Charge, payment: Payment, capture: PaymentRecord): Step {
  const amount = toCents(capture.amount)
  const standing = standingOf(charge)
  switch (standing) {
    case "in_flight":
      return IN_PROGRESS
    case "unknown":
      return UNRESOLVED
    case "refused":
    case "voided":
    case "returned":
    case "lapsing":
      return GIVEN_UP
    case "taken": {
      const [row = charge.opening] = approved(charge, "postauth")
      if (row.record_id === capture.id) return { do: "nothing" }
      if (row.amount_cents === amount && unrecorded(charge, payment.captures).includes(row)) {
        return { do: "relabel", row }
      }
      return refuse(
        "already_captured",
        `This payment has already been captured, for ${money(row.amount_cents)}. First Data allows one capture per authorization and releases the rest.`,
      )
    }
    case "held":
      if (charge.opening.released_at) return GIVEN_UP
      if (amount < 1) return refuse("amount_too_small", "A capture must be at least one cent.")
      if (amount > charge.opening.amount_cents) {
        const held = money(charge.opening.amount_cents)
        return refuse("amount_too_large", `Only ${held} was authorized.`)
      }
      return { do: "send", amount }
  }
}

/** What Medusa's captures come to after these refunds. */
export function netOf(payment: Payment, refunds: readonly { amount: BigNumberInput }[]): Cents {
  return cents(Math.max(0, toCents(MathBN.sub(totalOf(payment.captures), totalOf(refunds)))))
}

export function refundStep(charge: Charge, payment: Payment, refund: PaymentRecord): Step {
  const isPaidOut = ({ id }: PaymentRecord): boolean =>
    charge.followUps.some((row) => row.record_id === id && row.outcome === "approved")
  if (isPaidOut(refund)) return { do: "nothing" }

  const standing = standingOf(charge)
  if (standing === "in_flight") return IN_PROGRESS
  if (standing === "unknown") return UNRESOLVED

  // When completion fails after a Sale, Medusa cancels it and then refunds it as well.
  const left = takenBy(charge)
  if (charge.opening.released_at && left === 0) return { do: "nothing" }

  // Medusa allows a cent more than was captured, even when that is nothing.
  if (standing === "held") {
    return refuse("not_captured", "Nothing has been captured, so there is nothing to refund.")
  }

  // Rounding what remains, and not each refund, keeps fractions of a cent from adding up.
  const earlier = payment.refunds.filter(
    (other) => other.id !== refund.id && (other.status === "succeeded" || isPaidOut(other)),
  )
  const amount = cents(netOf(payment, earlier) - netOf(payment, [...earlier, refund]))

  const [lost] = unrecorded(charge, [...payment.captures, ...payment.refunds]).filter(
    (row) => row.operation !== "postauth",
  )
  if (lost) {
    if (Math.abs(lost.amount_cents - amount) <= 1) return { do: "relabel", row: lost }
    return refuse(
      "not_recorded",
      `First Data has refunded ${money(lost.amount_cents)} that Medusa does not show yet. Put that right under First Data → Needs attention first.`,
    )
  }
  if (amount > left + 1) {
    return refuse("amount_too_large", `First Data has only ${money(left)} left to refund.`)
  }
  const credit = cents(Math.min(amount, left))
  return credit > 0 ? { do: "send", amount: credit } : { do: "nothing" }
}
