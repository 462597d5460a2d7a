import type { MedusaRequest, MedusaRequestHandler } from "@medusajs/framework/http"
import { messageOf } from "../../errors"
import { readOne } from "../../framework"
import { holdReply } from "../../internals"
import { isProblemCode, TAX_PROVIDER_ID, taxServicesOf } from "../../quotes"
import { updateTax } from "../../workflows/update-tax"

type JsonBody = Record<string, unknown>

/** Where Medusa's replies hold a cart or an order. A deleted line's cart is its `parent`. */
const KEYS = ["cart", "parent", "draft_order", "draft_order_preview", "order_preview", "order"]

/** Brings the tax up to date after one of Medusa's routes, and has the reply show it. */
export const showTax: MedusaRequestHandler = async (req, res, next) => {
  const reply = await holdReply(res, next)
  try {
    if (res.statusCode < 400) await updateReply(req, reply.body ?? {})
  } catch (error) {
    const { type, code, message } = error as JsonBody
    if (isProblemCode(code) && changesBillingAddress(req)) {
      return void res.status(400).json({ type, code, message })
    }
    // Any other change stands, and the tax is checked again before anything is sold.
    taxServicesOf(req.scope).logger.warn(
      `First Data could not update the tax after ${req.path}: ${messageOf(error)}`,
    )
  }
  reply.send()
}

async function updateReply(req: MedusaRequest, body: JsonBody): Promise<void> {
  if (isUpToDate(req, body.cart as ShownCart | undefined)) return
  const services = taxServicesOf(req.scope)
  const key = KEYS.find((name) => body[name])
  const id = (key && (body[key] as { id?: string }).id) || String(req.params.id)
  const entity = req.path.toLowerCase().startsWith("/store/") ? "cart" : "order"
  const changes = await updateTax(req.scope, { entity, id })
  if (!changes.length || !key) return
  body[key] = key.endsWith("_preview")
    ? await services.order.previewOrderChange(id)
    : await readOne(services, entity, req.queryConfig.fields, { id })
}

interface ShownCart {
  items?: { tax_lines?: { rate?: number; provider_id?: string }[] }[]
}

/** Spares the two commonest changes a second read of the cart. */
function isUpToDate(req: MedusaRequest, cart: ShownCart | undefined): boolean {
  const { quantity, shipping_address, ...others } = (req.body ?? {}) as JsonBody
  const lines = cart?.items?.map((item) => item.tax_lines?.[0]) ?? []
  if (!lines.length || Object.keys(others).length) return false
  // Medusa has had our provider tax the whole cart.
  if (shipping_address) return lines.every((line) => line?.provider_id === TAX_PROVIDER_ID)
  // A quantity matters only to the shipping of goods with different rates.
  const hasOneRate = lines.every((line) => line?.rate !== undefined && line.rate === lines[0]?.rate)
  return Number(quantity) > 0 && hasOneRate
}

/** Medusa asks no provider about that address, so refusing it falls to us. */
function changesBillingAddress({ params, body }: MedusaRequest): boolean {
  return Boolean(params.id && (body as JsonBody | undefined)?.billing_address)
}
