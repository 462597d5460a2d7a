import type { z } from "zod"
import { describeCharge, type CloverCharge, type OriginalRequest } from "./charge-state"
import { chargeReply, listReply, refundReply, surchargeOf, verdictOf } from "./replies"
import type { ChargeReply } from "./replies"
import { interpretDelivery, buildResult, type CloverResult } from "./result"
import type { HttpDelivery } from "./transport"

/** Every request of one look-up shares its deadline. */
export type Get = (path: string) => Promise<HttpDelivery>

/** `charge` is there exactly when the outcome is `approved`. */
export type ReadResult = CloverResult & { charge: CloverCharge | null }

export type FindResult =
  | { status: "found"; charge: CloverCharge }
  | { status: "absent"; charge: null }
  | { status: "unclear"; charge: null; merchantMessage: string }

/** `problem` says why the listing is incomplete. */
type Listing<Item> = { items: Item[]; problem?: string; clockSkewMs: number }

const MAX_PAGES = 100
const TOLERATED_SKEW_MS = 5_000
const UNREADABLE_LIST = "Clover's list could not be read to its end."

export async function fetchCharge(
  get: Get,
  id: string,
  original: OriginalRequest,
): Promise<ReadResult> {
  const delivery = await get(`/v1/charges/${id}`)
  const result = interpretDelivery({ operation: "read", chargeId: id }, delivery)
  if (result.reason || "fault" in delivery) return { ...result, charge: null }
  const reply = chargeReply.parse(delivery.body)
  if (reply.id !== id) return { ...buildResult("unreadable_reply", { chargeId: id }), charge: null }
  return { ...result, charge: await withRefunds(get, { ...reply, id }, original) }
}

/** Clover cannot search by our reference, but a listed charge shows the token that it spent. */
export async function findCharge(
  get: Get,
  { token, from, to }: { token: string; from: number; to: number },
  original: OriginalRequest,
): Promise<FindResult> {
  // A listed charge's time is cut to the second.
  const between = (start: number, end: number): Promise<Listing<ChargeReply>> =>
    list(get, `/v1/charges?created.gte=${start - 1000}&created.lte=${end + 1000}`, chargeReply)
  const hasToken = ({ source }: ChargeReply): boolean => source?.id === token

  let listing = await between(from, to)
  const skew = listing.clockSkewMs
  if (!listing.items.some(hasToken) && Math.abs(skew) > TOLERATED_SKEW_MS) {
    // The charge is filed under Clover's time, not ours.
    listing = await between(Math.min(from, from + skew), Math.max(to, to + skew))
  }

  const matches = listing.items.filter(hasToken)
  const undeclined = matches.filter((charge) => verdictOf(charge) !== "declined")
  if (undeclined.length > 1) return unclear("Clover lists several charges with this token.")
  const match = undeclined[0] ?? matches[0]
  if (match?.id) {
    return { status: "found", charge: await withRefunds(get, { ...match, id: match.id }, original) }
  }
  if (listing.problem) return unclear(listing.problem)
  if (listing.items.some((charge) => mightBeOurs(charge, original))) {
    return unclear("Clover lists a charge without its token, which may be this one.")
  }
  return { status: "absent", charge: null }
}

/** A sale at one of the merchant's terminals may have no token, but seldom has our amount. */
function mightBeOurs(charge: ChargeReply, { amount }: OriginalRequest): boolean {
  if (charge.source?.id || verdictOf(charge) === "declined") return false
  if (amount === undefined || charge.amount === undefined) return true
  return charge.amount === amount || surchargeOf(charge) !== 0
}

function unclear(merchantMessage: string): FindResult {
  return { status: "unclear", charge: null, merchantMessage }
}

async function withRefunds(
  get: Get,
  reply: ChargeReply & { id: string },
  original: OriginalRequest,
): Promise<CloverCharge> {
  if (verdictOf(reply) === "declined") return describeCharge(reply, [], original)
  const { items, problem } = await list(get, `/v1/refunds?charge=${reply.id}`, refundReply)
  const own = items.filter(({ charge = reply.id }) => charge === reply.id)
  return describeCharge(reply, problem ? undefined : own, original)
}

/** Pages through a list, whose pages may repeat the cursor's item. */
async function list<Item extends { id?: string }>(
  get: Get,
  path: string,
  schema: z.ZodType<Item>,
): Promise<Listing<Item>> {
  const items = new Map<string, Item>()
  let clockSkewMs = 0
  const end = (problem?: string): Listing<Item> => ({
    items: [...items.values()],
    problem,
    clockSkewMs,
  })

  for (let pages = 0, cursor = ""; pages < MAX_PAGES; pages++) {
    const delivery = await get(`${path}&limit=100${cursor && `&starting_after=${cursor}`}`)
    const { outcome, merchantMessage } = interpretDelivery({ operation: "read" }, delivery)
    if (outcome === "failed") return end(merchantMessage)
    if (outcome !== "approved" || "fault" in delivery) break
    clockSkewMs = Date.parse(delivery.headers.date ?? "") - Date.now() || 0
    const page = listReply.safeParse(delivery.body).data
    if (!page) break

    const before = items.size
    for (const entry of page.data) {
      const item = schema.safeParse(entry).data
      if (!item?.id) return end(UNREADABLE_LIST)
      items.set(item.id, item)
      cursor = item.id
    }
    if (page.has_more === false) return end()
    if (items.size === before) return end(page.has_more ? UNREADABLE_LIST : undefined)
  }
  return end(UNREADABLE_LIST)
}
