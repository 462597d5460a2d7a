import type { MedusaNextFunction, MedusaRequest, MedusaResponse } from "@medusajs/framework/http"
import type { BigNumberInput, MedusaContainer } from "@medusajs/framework/types"
import { MathBN, Modules } from "@medusajs/framework/utils"
import { refreshCartItemsWorkflow } from "@medusajs/medusa/core-flows"
import { readOne, refused, under } from "../../framework"
import { servicesOf } from "../../payments/medusa"
import { TAX_PROVIDER_ID, taxPlaceName } from "../../quotes"

interface Cart {
  completed_at: unknown
  region_id: string | null
  shipping_address?: { country_code?: string; province?: string; postal_code?: string } | null
  items: {
    is_giftcard: boolean
    tax_lines: { provider_id: string | null; data?: { place?: unknown } | null }[]
  }[]
}

const FIELDS = [
  "completed_at",
  "region_id",
  "items.is_giftcard",
  ...under("items.tax_lines", ["provider_id", "data"]),
  ...under("shipping_address", ["country_code", "province", "postal_code"]),
]

/** Keeps a cart from becoming an order with the tax of an address that it no longer has. */
export async function checkTaxAddress(
  req: MedusaRequest,
  _res: MedusaResponse,
  next: MedusaNextFunction,
): Promise<void> {
  const id = req.params.id as string
  const read = <T>(fields: string[]): Promise<T | undefined> =>
    readOne<T>(servicesOf(req.scope), "cart", fields, { id })
  const total = async (): Promise<BigNumberInput> =>
    (await read<{ total: BigNumberInput }>(["total"]))?.total ?? 0

  const cart = await read<Cart>(FIELDS)
  if (!cart || cart.completed_at || !(await hasStaleTax(req.scope, cart))) return next()

  const shown = await total()
  await refreshCartItemsWorkflow(req.scope).run({ input: { cart_id: id, force_refresh: true } })
  if (MathBN.eq(shown, await total())) return next()
  throw refused(
    "The total has changed with your address, and you have not been charged. Review it and pay again.",
    "total_changed",
  )
}

async function hasStaleTax(container: MedusaContainer, cart: Cart): Promise<boolean> {
  const { country_code: country, province: state, postal_code: zip } = cart.shipping_address ?? {}
  // With no address to price for, a refresh would only take the tax away.
  if (!country) return false
  const place = taxPlaceName({ country, state, zip })
  const items = cart.items.filter((item) => !item.is_giftcard)
  const ours = items
    .flatMap((item) => item.tax_lines)
    .filter((line) => line.provider_id === TAX_PROVIDER_ID)
  if (ours.length) return ours.some((line) => line.data?.place !== place)

  // The provider gives every item a line. With none, the refused address was the cart's first.
  if (!cart.region_id || items.every((item) => item.tax_lines.length)) return false
  const [taxRegions, regions] = await Promise.all([
    container.resolve(Modules.TAX).listTaxRegions({ country_code: country }),
    container.resolve(Modules.REGION).listRegions({ id: cart.region_id }),
  ])
  return (
    regions.some((region) => region.automatic_taxes) &&
    taxRegions.some((region) => !region.province_code && region.provider_id === TAX_PROVIDER_ID)
  )
}
