import type { BigNumberInput } from "@medusajs/framework/types"
import { errors } from "../../errors"
import { readAll, readOne, under } from "../../framework"
import type { Services } from "../../payments/medusa"
import type { TypedAddress } from "../../places"
import { typedAddressOf, parcelItemOf, PLACE_FIELDS, WEIGHED_FIELDS } from "../../quotes"
import type { ParcelItem, MedusaAddress, WeighedLine } from "../../quotes"

interface Count {
  id: string
  quantity: BigNumberInput
}

type KnownLine = WeighedLine & { id: string }

interface Recipient {
  currency_code: string
  shipping_address?: MedusaAddress | null
}

/** What can move on an order besides the order itself, and Query's name for each. */
const CHANGES = { return: "return", claim: "order_claim", exchange: "order_exchange" } as const
type Movement = keyof typeof CHANGES

/** Medusa's context differs by caller. Only a cart's has a currency. */
export type PriceContext = Partial<
  Recipient & { id: string; items: (KnownLine & Count)[] } & Record<`${Movement}_id`, string> &
    Record<`${Movement}_items`, Count[]>
>

/** What is to be shipped, and where. */
export interface Consignment {
  isCart: boolean
  currency: string
  address: TypedAddress
  items: ParcelItem[]
}

const OWNER_FIELDS = ["currency_code", ...under("shipping_address", PLACE_FIELDS)]
const LINE_FIELDS = ["id", ...WEIGHED_FIELDS]

/** A cart's context has it all. An order's lacks the currency, product weights and often more. */
export async function readConsignment(
  services: Pick<Services, "query">,
  context: PriceContext,
): Promise<Consignment> {
  const change = (Object.keys(CHANGES) as Movement[]).find((name) => context[`${name}_id`])
  if (!change && context.currency_code) {
    const items = (context.items ?? []).map((line) => parcelItemOf(line, line.quantity))
    return { isCart: true, ...placeOf(context as Recipient), items }
  }

  const counts = (change ? context[`${change}_items`] : context.items) ?? []
  const [order, lines] = await Promise.all([
    readOrder(services, context, change),
    counts.length
      ? readAll<KnownLine>(services, "order_line_item", LINE_FIELDS, {
          id: counts.map(({ id }) => id),
        })
      : [],
  ])
  const items = counts.map((count) => {
    const line = found(
      lines.find(({ id }) => id === count.id),
      `item ${count.id}`,
    )
    // A draft order's pending edit may have changed the price.
    return parcelItemOf(
      { ...line, unit_price: (count as Partial<KnownLine>).unit_price ?? line.unit_price },
      count.quantity,
    )
  })
  return { isCart: false, ...placeOf(order), items }
}

async function readOrder(
  services: Pick<Services, "query">,
  context: PriceContext,
  change: Movement | undefined,
): Promise<Recipient> {
  let id = context.id
  // When a change's items are edited, Medusa 2.23 leaves the whole order out of the context.
  if (!id && change) {
    const filter = { id: context[`${change}_id`] }
    const row = await readOne<{ order_id: string }>(services, CHANGES[change], ["order_id"], filter)
    id = row?.order_id
  }
  return found(id && (await readOne<Recipient>(services, "order", OWNER_FIELDS, { id })), "order")
}

function found<T>(record: T | "" | undefined, name: string): T {
  if (record) return record
  throw errors.nothingToPrice(name)
}

function placeOf({
  currency_code,
  shipping_address,
}: Recipient): Omit<Consignment, "isCart" | "items"> {
  return {
    currency: currency_code,
    address: typedAddressOf(shipping_address),
  }
}
