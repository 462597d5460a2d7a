import type { BigNumberInput } from "@medusajs/framework/types"
import { ChangeActionType, MathBN } from "@medusajs/framework/utils"
import { errors } from "../../errors"
import { toCents } from "../../framework"
import { readOne, under } from "../../framework"
import { TOTAL_CHANGED } from "../problems"
import type { CartOrOrder } from "./read-sale"
import { reviewTax, type TaxChange } from "./review"
import type { TaxServices } from "./services"

interface CollectionAmount {
  id: string
  status: string
  amount: BigNumberInput
}

const UNPAID = ["not_paid", "awaiting"]

export async function readTotal(
  services: TaxServices,
  { entity, id }: CartOrOrder,
): Promise<BigNumberInput> {
  return (await readOne<{ total: BigNumberInput }>(services, entity, ["total"], { id }))?.total ?? 0
}

export function reversed(changes: TaxChange[]): TaxChange[] {
  return changes.map((change) => ({ ...change, from: change.to, to: change.from }))
}

/** Call this under the cart's or the order's lock. */
export async function writeTaxLines(
  { cart, order }: TaxServices,
  { entity, id }: CartOrOrder,
  changes: TaxChange[],
): Promise<void> {
  for (const { kind, lineId, to } of changes) {
    // Medusa's types leave out a tax line's data, and the selectors that its deletions take.
    const key = { [kind === "item" ? "item_id" : "shipping_method_id"]: lineId } as never
    const lines = to.map((line) => Object.assign({}, line, key)) as never[]
    if (entity === "cart" && kind === "item") {
      await cart.deleteLineItemTaxLines(key)
      await cart.addLineItemTaxLines(id, lines)
    } else if (entity === "cart") {
      await cart.deleteShippingMethodTaxLines(key)
      await cart.addShippingMethodTaxLines(id, lines)
    } else if (kind === "item") {
      await order.deleteOrderLineItemTaxLines(key)
      await order.createOrderLineItemTaxLines(id, lines)
    } else {
      await order.deleteOrderShippingMethodTaxLines(key)
      await order.createOrderShippingMethodTaxLines(id, lines)
    }
  }
}

/** Also moves an unpaid collection that asks for the whole total. Says whether the total moved. */
export async function applyTaxChanges(
  services: TaxServices,
  owner: CartOrOrder,
  changes: TaxChange[],
): Promise<boolean> {
  if (!changes.length) return false
  const before = await readTotal(services, owner)
  await writeTaxLines(services, owner, changes)
  const amount = await readTotal(services, owner)
  for (const { id, status, amount: asked } of await readCollections(services, owner)) {
    if (!UNPAID.includes(status) || toCents(asked) !== toCents(before)) continue
    await services.payment.updatePaymentCollections(id, { amount: MathBN.convert(amount) })
  }
  return toCents(amount) !== toCents(before)
}

/** Medusa works out an order's stored summary only when a change is confirmed, so an empty one is. */
export async function retaxPlacedOrder(
  services: TaxServices,
  order_id: string,
  changes: TaxChange[],
): Promise<void> {
  await applyTaxChanges(services, { entity: "order", id: order_id }, changes)
  const { id, version } = await services.order.createOrderChange({
    order_id,
    change_type: "update_order",
  })
  const action = ChangeActionType.UPDATE_ORDER_PROPERTIES
  await services.order.addOrderAction({ order_id, order_change_id: id, version, action })
  await services.order.confirmOrderChange(id)
}

async function readCollections(
  services: TaxServices,
  { entity, id }: CartOrOrder,
): Promise<CollectionAmount[]> {
  const relation = entity === "cart" ? "payment_collection" : "payment_collections"
  type Found = Partial<Record<typeof relation, CollectionAmount | CollectionAmount[] | null>>
  const fields = under(relation, ["id", "status", "amount"])
  return [(await readOne<Found>(services, entity, fields, { id }))?.[relation] ?? []].flat()
}

/**
 * Throws unless a cart or a draft order has the right tax. For a payment provider, which cannot run
 * a workflow: the next payment session is for the right total.
 */
export async function requireRightTax(services: TaxServices, owner: CartOrOrder): Promise<void> {
  const { changes, gap } = await reviewTax(services, { ...owner, before: "payment" })
  if (gap) throw errors.quoteFailed(gap)
  if (await applyTaxChanges(services, owner, changes)) throw errors.quoteFailed(TOTAL_CHANGED)
}
