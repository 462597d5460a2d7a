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
import { messageOf } from "../../errors"
import { readOne, under } from "../../framework"
import type { Installment } from "../../modules/first-data/models/installment"
import type { Contents } from "../../modules/first-data/models/subscription"
import { servicesOf, type Services } from "../medusa"
import type { Buyer } from "./rules/snapshot"

const STOCK_FIELDS = [
  "id",
  "manage_inventory",
  "allow_backorder",
  ...under("inventory_items", ["inventory_item_id", "required_quantity"]),
  ...under("inventory_items.inventory.location_levels", [
    "location_id",
    "stocked_quantity",
    "reserved_quantity",
    ...under("stock_locations", ["id", "sales_channels.id"]),
  ]),
]

/** Not Medusa's workflow, which would price and tax it anew: the card has been charged already. */
export async function createInstallmentOrder(
  services: Services,
  { order_id, schedule_id, due_date }: Installment,
  buyer: Buyer,
  contents: Contents,
): Promise<void> {
  const { customer_id, email, locale, region_id, sales_channel_id, currency_code } = buyer
  const order = {
    customer_id,
    email,
    locale,
    region_id,
    sales_channel_id,
    currency_code,
    ...contents,
    id: order_id,
    shipping_address: buyer.shipping_address ?? undefined,
    billing_address: buyer.billing_address ?? undefined,
    status: "pending",
    metadata: { first_data_schedule_id: schedule_id, first_data_due_date: due_date },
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
