import { z } from "zod"
import { FieldError } from "../../../errors"
import type { CheckoutId } from "../../../payments/checkout"
import { idField } from "../../input/query-fields"

const schema = z.object({ cart_id: idField.optional(), payment_collection_id: idField.optional() })

/** As on Medusa's own routes, whoever knows the id may pay. */
export function checkoutIdOf(query: unknown): CheckoutId {
  const { cart_id, payment_collection_id } = schema.parse(query)
  if (cart_id && !payment_collection_id) return { cart_id }
  if (payment_collection_id && !cart_id) return { payment_collection_id }
  throw new FieldError("cart_id", "Give either cart_id or payment_collection_id.")
}
