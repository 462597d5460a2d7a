import type { BigNumberInput } from "@medusajs/framework/types"
import { dollars } from "../gateway"
import { readAll, readOne } from "../framework"
import { addressOf } from "./address"
import { carrierOf, itemOf, type Item } from "./parcel"
import { problemError } from "./problems"
import { SHIPPING_PROVIDER_ID } from "./provider-ids"
import { quotesOf } from "./quotes"
import { withHandovers } from "./tax/read-sale"
import type { Sale, SaleMethod, TaxLine } from "./tax/sale"
import { SaleTax } from "./tax/sale-tax"
import type { TaxServices } from "./tax/services"
import { goodsOf } from "./tax/taxed-address"

type Taxed = { tax_lines: Pick<TaxLine, "code" | "rate">[] }

export interface Delivery<Line, Method> extends Pick<
  Sale,
  "customer_id" | "shipping_address" | "billing_address"
> {
  region_id?: string | null
  items: Line[]
  shipping_methods: Method[]
}

/**
 * The given lines, with the tax and the shipping prices that a cart of them would get at these
 * addresses. Only the prices of our own shipping options change. Throws what a cart would answer.
 */
export async function quoteDelivery<
  Line extends Taxed & { quantity: BigNumberInput; unit_price: BigNumberInput },
  Method extends Taxed & { amount: string },
>(
  services: TaxServices,
  delivery: Delivery<Line, Method>,
): Promise<{ items: Line[]; shipping_methods: Method[] }> {
  const fresh = <T>(line: T, index: number): T & { id: string; tax_lines: [] } => ({
    ...line,
    id: String(index),
    tax_lines: [],
  })
  const sale = await withHandovers(services, {
    ...delivery,
    currency_code: "usd",
    items: delivery.items.map(fresh),
    shipping_methods: delivery.shipping_methods.map(fresh),
  })
  const tax = (await taxesAutomatically(services, delivery)) && (await SaleTax.of(services, sale))

  const items = sale.items.map(async (item, index) => ({
    ...delivery.items[index],
    ...(tax && !item.is_giftcard && { tax_lines: [await tax.ofItem(item)] }),
  }))
  const methods = sale.shipping_methods.map(async (method, index) => ({
    ...delivery.shipping_methods[index],
    amount: (await priceOf(services, sale, method)) ?? method.amount,
    ...(tax && { tax_lines: [await tax.ofMethod(method)] }),
  }))
  const quoted = await Promise.all([Promise.all(items), Promise.all(methods)])
  if (tax && tax.gap) throw problemError(tax.gap)
  return { items: quoted[0] as Line[], shipping_methods: quoted[1] as Method[] }
}

async function taxesAutomatically(
  services: TaxServices,
  { region_id: id }: { region_id?: string | null },
): Promise<boolean> {
  type Region = { automatic_taxes: boolean }
  const region = id && (await readOne<Region>(services, "region", ["automatic_taxes"], { id }))
  return region ? region.automatic_taxes : false
}

async function priceOf(
  services: TaxServices,
  sale: Sale,
  method: SaleMethod,
): Promise<string | undefined> {
  const filter = {
    id: method.shipping_option_id ?? "",
    provider_id: SHIPPING_PROVIDER_ID,
    price_type: "calculated",
  }
  type Option = { data: Record<string, unknown> | null }
  const option = await readOne<Option>(services, "shipping_option", ["data"], filter)
  const carrier = carrierOf(option?.data)
  if (carrier === null) return undefined
  const items = await weighed(services, goodsOf(sale, method))
  const quote = await quotesOf(services).shipping(carrier, addressOf(sale.shipping_address), items)
  if ("code" in quote) throw problemError(quote)
  return dollars(quote.price)
}

async function weighed(services: TaxServices, items: Sale["items"]): Promise<Item[]> {
  type Variant = { id: string; weight: number | null; product?: { weight: number | null } }
  const id = items.flatMap((item) => item.variant_id ?? [])
  const fields = ["id", "weight", "product.weight"]
  const variants = await readAll<Variant>(services, "variant", fields, { id })
  return items.map((item) => {
    const variant = variants.find((each) => each.id === item.variant_id)
    return itemOf({ ...item, variant, product: variant?.product }, item.quantity)
  })
}
