import type {
  ConfirmVariantInventoryWorkflowInputDTO,
  CreateOrderDTO,
  MedusaContainer,
} from "@medusajs/framework/types"
import { MathBN, Modules } from "@medusajs/framework/utils"
import {
  confirmVariantInventoryWorkflow,
  createReservationsWorkflow,
} from "@medusajs/medusa/core-flows"
import { messageOf, readOne, toCents, under } from "../../framework"
import { dollars, type Cents } from "../../gateway"
import type { Installment } from "../../modules/first-data/models/installment"
import type { Contents } from "../../modules/first-data/models/schedule"
import { ADDRESS_FIELDS } from "../rules"
import { totalOfContents } from "./plan-contents"
import { servicesOf, type Services } from "./services"

const BUYER_FIELDS = [
  "customer_id",
  "email",
  "region_id",
  "sales_channel_id",
  "currency_code",
  "locale",
]
const ADDRESSES = ["billing_address", "shipping_address"]
const STOCK_FIELDS = [
  "id",
  "manage_inventory",
  "allow_backorder",
  ...under("inventory_items", ["inventory_item_id", "required_quantity"]),
  ...under("inventory_items.inventory.location_levels", [
    ...["location_id", "stocked_quantity", "reserved_quantity"],
    ...under("stock_locations", ["id", "sales_channels.id"]),
  ]),
]

/** After a change of amount, the items' prices take up the difference, and then the shipping. */
function pricedAt(contents: Contents, amount: Cents): Contents {
  const total = totalOfContents(contents)
  if (toCents(total) === amount) return contents
  const goods = totalOfContents({ ...contents, shipping_methods: [] })
  const forGoods = MathBN.sub(dollars(amount), MathBN.sub(total, goods))
  const keepsShipping = MathBN.gt(forGoods, 0) && MathBN.gt(goods, 0)
  const factor = keepsShipping ? MathBN.div(forGoods, goods) : MathBN.div(dollars(amount), total)
  const scaled = (price: string): string => MathBN.mult(price, factor).toFixed(12)
  return {
    items: contents.items.map((item) => ({ ...item, unit_price: scaled(item.unit_price) })),
    shipping_methods: contents.shipping_methods.map((method) =>
      keepsShipping ? method : { ...method, amount: scaled(method.amount) },
    ),
  }
}

/** Not Medusa's workflow, which would price and tax it anew: the card has been charged already. */
export async function createInstallmentOrder(
  services: Services,
  installment: Installment,
  id: string,
): Promise<void> {
  const schedule = await services.first_data.schedules.find(installment.schedule_id)
  // The first order has the customer's present address, and the cart stands in if there is none.
  const [entity, sourceId] = schedule?.order_id
    ? ["order", schedule.order_id]
    : ["cart", schedule?.cart_id]
  const fields = [...BUYER_FIELDS, ...ADDRESSES.flatMap((each) => under(each, ADDRESS_FIELDS))]
  const source = await readOne<Record<string, object | null>>(services, entity, fields, {
    id: sourceId,
  })
  if (!schedule || !source) throw new Error("Its schedule or first order is missing.")

  const order = {
    ...Object.fromEntries(BUYER_FIELDS.map((field) => [field, source[field]])),
    ...Object.fromEntries(
      ADDRESSES.filter((each) => source[each]).map((each) => [
        each,
        { ...source[each], id: undefined },
      ]),
    ),
    ...pricedAt(schedule.contents, installment.amount_cents),
    id,
    status: "pending",
    metadata: { first_data_schedule_id: schedule.id, first_data_due_date: installment.due_date },
  }
  await services.order.createOrders(order as CreateOrderDTO)
}

type Stock = ConfirmVariantInventoryWorkflowInputDTO

/** A paid order is made even when stock is short. The merchant then allocates it by hand. */
export async function reserveItems(container: MedusaContainer, id: string): Promise<void> {
  const services = servicesOf(container)
  type Order = {
    sales_channel_id: string
    items: (Stock["items"][number] & { id: string; variant?: Stock["variants"][number] })[]
  }
  const fields = ["sales_channel_id", "items.*", ...under("items.variant", STOCK_FIELDS)]
  const order = await readOne<Order>(services, "order", fields, { id })
  const items = order?.items.filter(({ variant }) => variant?.manage_inventory) ?? []
  if (!order || !items.length) return
  const line_item_id = items.map((item) => item.id)
  if ((await container.resolve(Modules.INVENTORY).listReservationItems({ line_item_id })).length)
    return
  try {
    const variants = items.flatMap(({ variant }) => variant ?? [])
    const input = { sales_channel_id: order.sales_channel_id, items, variants }
    const { result } = await confirmVariantInventoryWorkflow(container).run({ input })
    const reservations = result.items.map((item) => ({
      line_item_id: item.id,
      inventory_item_id: item.inventory_item_id,
      location_id: item.location_ids[0] ?? "",
      quantity: MathBN.mult(item.required_quantity, item.quantity).toNumber(),
      allow_backorder: item.allow_backorder,
    }))
    await createReservationsWorkflow(container).run({ input: { reservations } })
  } catch (error) {
    services.logger.warn(`First Data could not reserve stock for ${id}: ${messageOf(error)}`)
  }
}
