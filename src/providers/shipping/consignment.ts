import type { BigNumberInput } from "@medusajs/framework/types"
import { MathBN } from "@medusajs/framework/utils"
import { errors } from "../../errors"
import { readAll, readOne, under } from "../../framework"
import type { Services } from "../../payments/medusa"
import type { TypedAddress } from "../../places"
import { typedAddressOf, parcelItemOf, PLACE_FIELDS, WEIGHED_FIELDS } from "../../quotes"
import type { ParcelItem, MedusaAddress, WeighedLine } from "../../quotes"

interface Count extends Pick<WeighedLine, "adjustments"> {
  id: string
  quantity: BigNumberInput
}

type KnownLine = WeighedLine & { id: string }

interface Recipient {
  id: string
  currency_code: string
  shipping_address?: MedusaAddress | null
}

/** What can move on an order besides the order itself, and Query's name for each. */
const CHANGES = { return: "return", claim: "order_claim", exchange: "order_exchange" } as const
type Movement = keyof typeof CHANGES

/** Medusa's context differs by caller. Only a cart's has a currency. */
export type PriceContext = Partial<
  Recipient & { items: (KnownLine & Count)[] } & Record<`${Movement}_id`, string> &
    Record<`${Movement}_items`, Count[]>
>

/** What is to be shipped, and where. */
export interface Consignment {
  isCart: boolean
  currency: string
  address: TypedAddress
  items: ParcelItem[]
}

const OWNER_FIELDS = ["id", "currency_code", ...under("shipping_address", PLACE_FIELDS)]
const LINE_FIELDS = ["id", ...WEIGHED_FIELDS]

/** A cart's context has it all. An order's lacks the currency, product weights and often more. */
export async function readConsignment(
  services: Pick<Services, "query">,
  context: PriceContext,
  countsDiscounts: boolean,
): Promise<Consignment> {
  const change = (Object.keys(CHANGES) as Movement[]).find((name) => context[`${name}_id`])
  if (!change && context.currency_code) {
    const discounted = countsDiscounts ? await readDiscounted(services, "cart", context.id) : []
    const items = (context.items ?? []).map((line) =>
      parcelItemOf({ ...line, adjustments: adjustmentsOf(line, discounted) }, line.quantity),
    )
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
  const discounted = countsDiscounts ? await readDiscounted(services, "order", order.id) : []
  const items = counts.map((count) => {
    const line = found(
      lines.find(({ id }) => id === count.id),
      `item ${count.id}`,
    )
    // A draft order's pending edit may have changed the price.
    const unit_price = (count as Partial<KnownLine>).unit_price ?? line.unit_price
    const adjustments = adjustmentsOf(count, discounted)
    return parcelItemOf({ ...line, unit_price, adjustments }, count.quantity)
  })
  return { isCart: false, ...placeOf(order), items }
}

async function readDiscounted(
  services: Pick<Services, "query">,
  entity: "cart" | "order",
  id = "",
): Promise<Count[]> {
  // Without the total, an order comes with the adjustments of all its versions.
  const fields = ["total", ...under("items", ["id", "quantity", "adjustments.amount"])]
  return (await readOne<{ items: Count[] }>(services, entity, fields, { id }))?.items ?? []
}

/** Those that a pending edit has worked out, or else the share of the stored ones that these units have. */
function adjustmentsOf(count: Count, stored: Count[]): Count["adjustments"] {
  if (count.adjustments) return count.adjustments
  const line = stored.find(({ id }) => id === count.id)
  return line?.adjustments?.map(({ amount }) => ({
    amount: MathBN.div(MathBN.mult(amount, count.quantity), line.quantity),
  }))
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
