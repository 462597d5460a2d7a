import type { MedusaContainer } from "@medusajs/framework/types"
import { errors } from "../../errors"
import { billingOf } from "../../framework"
import { readHookContext } from "../../internals"
import type { Contents } from "../../modules/first-data/models/subscription"
import {
  readTaxedCustomer,
  SaleTax,
  taxableOf,
  taxContextOf,
  taxServicesOf,
  withHandovers,
} from "../../quotes"
import type { Sale, SaleItem, SaleMethod, TaxLine } from "../../quotes"
import type { PlanBuyer } from "./plan-cart"
import { ships } from "./rules/contents"

/** The tax lines of each of a plan's lines, in their order. */
type PlanTaxLines = Record<keyof Contents, TaxLine[][]>

function saleOf(buyer: PlanBuyer, { items, shipping_methods }: Contents): Sale {
  return {
    ...buyer,
    items: items.map((item, at) => ({ ...item, id: `item_${at}`, tax_lines: [] })),
    shipping_methods: shipping_methods.map((method, at) => ({
      ...method,
      id: `shipping_${at}`,
      tax_lines: [],
    })),
  }
}

/** Throws what a cart of these contents would answer. */
export async function ourTaxLinesFor(
  container: MedusaContainer,
  buyer: PlanBuyer,
  contents: Contents,
): Promise<PlanTaxLines> {
  const services = taxServicesOf(container)
  const sale = await withHandovers(services, saleOf(buyer, contents))
  const tax = await SaleTax.of(services, sale)
  const [items, shipping_methods] = await Promise.all([
    Promise.all(sale.items.map(async (item) => [await tax.ofItem(item)])),
    Promise.all(sale.shipping_methods.map(async (method) => [await tax.ofMethod(method)])),
  ])
  if (tax.gap) throw errors.quoteFailed(tax.gap)
  return { items, shipping_methods }
}

/** Asks the address's provider as Medusa does for a cart: once for the items, once for shipping. */
export async function providerTaxLinesFor(
  container: MedusaContainer,
  buyer: PlanBuyer,
  contents: Contents,
): Promise<PlanTaxLines> {
  const services = taxServicesOf(container)
  const sale = saleOf(buyer, contents)
  const address = ships(contents) ? buyer.shipping_address : billingOf(buyer)
  const customer = await readTaxedCustomer(services, buyer.customer_id)
  const cart = { ...sale, customer, region: { id: buyer.region_id } }
  const context = {
    ...taxContextOf(sale, address ?? {}, customer),
    additional_context: await readHookContext(container, "setTaxLineContext", { cart }),
  }

  const taxLinesOf = async (lines: (SaleItem | SaleMethod)[]): Promise<TaxLine[][]> => {
    if (!lines.length) return []
    const taxables = lines.map((line) => taxableOf(sale, line))
    const given = await services.tax.getTaxLines(taxables, context)
    return lines.map(({ id }) =>
      given
        .filter((tax) => id === ("line_item_id" in tax ? tax.line_item_id : tax.shipping_line_id))
        .map(({ name, rate_id, ...tax }) => ({ ...tax, description: name, tax_rate_id: rate_id })),
    ) as TaxLine[][]
  }
  return {
    items: await taxLinesOf(sale.items),
    shipping_methods: await taxLinesOf(sale.shipping_methods),
  }
}
