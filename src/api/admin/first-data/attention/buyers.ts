import { fullNameOf, readAll, under } from "../../../../framework"
import type { Services } from "../../../../payments/medusa"

/** Who placed an order or filled a cart. */
export interface BuyerView {
  /** Of an order. */
  display_id: number | null
  name: string | null
  email: string | null
}

type Named = { first_name?: string | null; last_name?: string | null } | null
const NAMED = ["billing_address", "shipping_address", "customer"] as const

interface Found extends Partial<Record<(typeof NAMED)[number], Named>> {
  id: string
  display_id?: number
  email?: string | null
}

/** By the id of each of these orders or carts that still exists. */
export async function readBuyers(
  services: Services,
  entity: "order" | "cart",
  ids: string[],
): Promise<Map<string, BuyerView>> {
  const names = NAMED.flatMap((each) => under(each, ["first_name", "last_name"]))
  const fields = ["id", "email", ...names, ...(entity === "order" ? ["display_id"] : [])]
  const records = ids.length ? await readAll<Found>(services, entity, fields, { id: ids }) : []
  return new Map(records.map((record) => [record.id, buyerOf(record)]))
}

function buyerOf(record: Found): BuyerView {
  return {
    display_id: record.display_id ?? null,
    name: NAMED.map((each) => fullNameOf(record[each])).find(Boolean) ?? null,
    email: record.email ?? null,
  }
}
