import type { MedusaContainer } from "@medusajs/framework/types"
import { Modules } from "@medusajs/framework/utils"
import { refundPaymentWorkflow } from "@medusajs/medusa/core-flows"
import { readOne } from "../../src/framework"
import { bookOnOrder, servicesOf } from "../../src/payments/medusa"
import { ok, type Client, type Json } from "../http/client"
import type { Catalog } from "./cart"
import type { Step } from "./orders"

export interface Merchant {
  container: MedusaContainer
  catalog: Catalog
  userId: string
  /** The simulator's control port. */
  simulator: Client
}

const FIELDS = ["id", "items.*", "shipping_address.*", "payment_collections.payments.id"]

/** Does to an order what a merchant would. Money goes through the provider. */
export async function takeStep(merchant: Merchant, id: string, step: Step): Promise<void> {
  const { container, userId, simulator } = merchant
  const services = servicesOf(container)
  const order: Json = await readOne(services, "order", FIELDS, { id })
  if (step === "pack one") return fulfil(merchant, order, order.items.slice(0, 1), false)
  if (step === "ship") return fulfil(merchant, order, order.items, true)

  const payment_id = order.payment_collections[0].payments[0].id
  const capture = (): Promise<Json> =>
    services.payment.capturePayment({ payment_id, captured_by: userId })
  if (step === "capture") return bookOnOrder(services, id, "capture", (await capture()).captures)
  if (step === "capture unanswered") {
    await ok(simulator.post("/faults", { kind: "drop-after", ordertype: "POSTAUTH" }))
    // The provider lists it under Needs attention, and throws.
    return capture().catch(() => {})
  }
  const refund = { payment_id, created_by: userId, amount: step.refund }
  await refundPaymentWorkflow(container).run({ input: refund })
}

async function fulfil(
  { container, catalog, userId }: Merchant,
  { id: order_id, shipping_address }: Json,
  lines: Json[],
  ships: boolean,
): Promise<void> {
  const { ground, location_id } = catalog
  const { id } = await container.resolve(Modules.FULFILLMENT).createFulfillment({
    ...{ location_id, provider_id: ground.provider_id, shipping_option_id: ground.id },
    ...{ created_by: userId, packed_at: new Date(), shipped_at: ships ? new Date() : null },
    delivery_address: { ...shipping_address, id: undefined },
    items: lines.map(({ id, title, quantity, variant_sku }) => ({
      line_item_id: id,
      title,
      quantity,
      sku: variant_sku,
      barcode: "",
    })),
  })
  await container.resolve("link").create({
    [Modules.ORDER]: { order_id },
    [Modules.FULFILLMENT]: { fulfillment_id: id },
  })
  const items = lines.map(({ id, quantity }) => ({ id, quantity }))
  const progress = { order_id, items, reference: Modules.FULFILLMENT, reference_id: id }
  const { order } = servicesOf(container)
  await order.registerFulfillment(progress)
  if (ships) await order.registerShipment(progress)
}
