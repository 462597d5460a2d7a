import type { Account } from "../account"
import { readsAsVoided, refundedOf, type Charge, type Refund } from "./charge"
import { invalid, notProcessed } from "./refusal"
import type { CloverSwitches } from "./switches"

export const SURCHARGE_RATE = 0.03

const OUTCOMES = {
  approved: { network_status: "approved_by_network", type: "authorized" },
  declined: { network_status: "declined_by_network", type: "issuer_declined" },
  reversed: { network_status: "reversed_after_approval" },
}

/** A charge shows other fields when it is made than afterwards, as in Clover's known replies. */
export function showCharge(
  charge: Charge,
  switches: CloverSwitches,
  moment: "created" | "captured" | "read",
): object {
  const { token, isDeclined, isSale, authorized, surcharge } = charge
  const { cloverFields: year, cloverPartialCapture, cloverSurcharge, cloverVoid } = switches
  const isNew = moment === "created"
  const shown = (cents: number): number =>
    cloverSurcharge === "included" ? cents + Math.round((surcharge * cents) / authorized) : cents

  const isReversed = readsAsVoided(charge) && cloverVoid === "reversed"
  const captured = isReversed ? 0 : charge.captured
  const given = charge.isVoided ? charge.captured || authorized : refundedOf(charge)
  const refunded = isReversed ? 0 : given
  const isRefunded = refunded > 0 && refunded >= captured
  const isLowered = cloverPartialCapture === "lowers-amount" && captured > 0
  const lacksPaid = year !== "2021" && isNew && !isSale
  const { exp_month: _month, exp_year: _year, ...cardWithoutExpiry } = token.card

  return {
    id: charge.id,
    amount: shown(isLowered ? captured : authorized),
    amount_refunded: isNew || refunded > 0 ? shown(refunded) : undefined,
    amount_captured: year === "2024" && !isNew ? shown(captured) : undefined,
    additional_charges: surcharge
      ? [{ amount: surcharge, rate: SURCHARGE_RATE * 1e6, type: "CREDIT_SURCHARGE" }]
      : undefined,
    partial_auth: token.quirk === "approves-half" || undefined,
    currency: year !== "2021" && isNew ? "USD" : "usd",
    created: isNew ? charge.created : wholeSecond(charge.created),
    // Once it is made, a sale reads as not captured, and so does whatever was refunded in full.
    captured: isNew ? isSale : captured > 0 && !isSale && !isRefunded,
    refunded: isRefunded || undefined,
    paid: lacksPaid ? undefined : !isDeclined,
    status: isDeclined ? "failed" : "succeeded",
    outcome: OUTCOMES[isDeclined ? "declined" : isReversed ? "reversed" : "approved"],
    order: isNew ? undefined : charge.order,
    ...(!isDeclined &&
      (isNew || year === "2024") && {
        ref_num: charge.reference,
        auth_code: `OK${charge.reference.slice(-4)}`,
      }),
    ecomind: year !== "2021" && isNew ? charge.ecomind : undefined,
    source: {
      id: token.id,
      ...(isNew ? token.card : cardWithoutExpiry),
      ...(year !== "2021" && token.checks),
    },
  }
}

export function showRefund(charge: Charge, { id, cents, created }: Refund): object {
  return { id, object: "refund", amount: cents, charge: charge.id, created, status: "succeeded" }
}

export function readCharge({ books, behaviour }: Account, id: string): object {
  const charge = books.charges.get(id)
  if (charge && !isMissing(charge, behaviour)) return showCharge(charge, behaviour, "read")
  throw invalid(`Charge with id ${id} not found.`, "invalid_request", 404)
}

export function listCharges({ books, behaviour }: Account, query: URLSearchParams): object {
  const from = Number(query.get("created.gte") ?? 0)
  const to = Number(query.get("created.lte") ?? Infinity)
  if (Number.isNaN(from + to)) throw invalid("Please provide a valid time.")
  const isTooNew = ({ created }: Charge): boolean =>
    Math.abs(books.now() - created) < behaviour.cloverListDelayMs
  const charges = [...books.charges.values()]
    .filter(({ created }) => wholeSecond(created) >= from && wholeSecond(created) <= to)
    .filter((charge) => !isTooNew(charge) && !isMissing(charge, behaviour))
    .filter(({ isDeclined }) => behaviour.cloverListsDeclines || !isDeclined)
  return pageOf(charges, query, (charge) => showCharge(charge, behaviour, "read"))
}

export function listRefunds(account: Account, query: URLSearchParams): object {
  const wanted = query.get("charge")
  const refunds = listedRefunds(account).filter(({ charge }) => !wanted || charge.id === wanted)
  return pageOf(refunds, query, (refund) => showRefund(refund.charge, refund))
}

export function readRefund(account: Account, id: string): object {
  const refund = listedRefunds(account).find((each) => each.id === id)
  if (!refund) throw notProcessed("Not Found", 404)
  return showRefund(refund.charge, refund)
}

function listedRefunds({ books }: Account): (Refund & { charge: Charge })[] {
  return [...books.charges.values()]
    .flatMap((charge) => charge.refunds.map((refund) => ({ ...refund, charge })))
    .filter(({ becameVoid }) => !becameVoid)
}

/** Newest first. A later page starts with the cursor's own item, as in the vendor's example. */
function pageOf<Item extends { id: string; created: number }>(
  items: Item[],
  query: URLSearchParams,
  show: (item: Item) => object,
): object {
  const limit = Number(query.get("limit") ?? 10)
  if (!(Number.isInteger(limit) && limit >= 1 && limit <= 100)) throw invalid("Invalid limit.")
  const sorted = items.toSorted((a, b) => a.created - b.created).reverse()
  const cursor = query.get("starting_after")
  const start = cursor ? sorted.findIndex(({ id }) => id === cursor) : 0
  if (start < 0) throw invalid("Please provide a valid cursor.")
  const data = sorted.slice(start, start + limit).map(show)
  return { object: "list", has_more: start + limit < sorted.length, data }
}

function isMissing(charge: Charge, { cloverVoid }: CloverSwitches): boolean {
  return cloverVoid === "missing" && readsAsVoided(charge)
}

function wholeSecond(time: number): number {
  return time - (time % 1000)
}
