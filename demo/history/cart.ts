import type { CreateCartDTO, MedusaContainer } from "@medusajs/framework/types"
import { Modules } from "@medusajs/framework/utils"
import { priceContents } from "../../src/payments/subscriptions/plan-contents"
import type { Json } from "../http/client"
import type { PastOrder } from "./orders"

/** What the seed has made. */
export interface Catalog {
  region_id: string
  sales_channel_id: string
  location_id: string
  variants: Json[]
  ground: Json
}

export async function readCatalog(container: MedusaContainer): Promise<Catalog> {
  const read = async (entity: string, fields: string[], filters = {}): Promise<Json[]> =>
    (await container.resolve("query").graph({ entity, fields, filters })).data
  const [store] = await read("store", ["default_region_id", "default_sales_channel_id"])
  const [ground] = await read("shipping_option", ["*"], { name: "Ground" })
  const [warehouse] = await read("stock_location", ["id"])
  return {
    region_id: store.default_region_id,
    sales_channel_id: store.default_sales_channel_id,
    location_id: warehouse.id,
    variants: await read("product_variant", ["*", "product.*", "prices.amount"]),
    ground,
  }
}

/** Made by the modules, since the cart's workflows would take most of a second for each. */
export async function fillCart(
  container: MedusaContainer,
  { region_id, sales_channel_id, variants, ground }: Catalog,
  { buyer, items }: PastOrder,
): Promise<string> {
  const [first_name = "", last_name] = buyer.name.split(" ")
  const email = `${first_name.toLowerCase()}@example.com`
  const customers = container.resolve(Modules.CUSTOMER)
  const [known] = await customers.listCustomers({ email })
  const customer = known ?? (await customers.createCustomers({ email, first_name, last_name }))
  const address = {
    ...{ first_name, last_name, address_1: buyer.street, city: buyer.city },
    ...{ province: buyer.state, postal_code: buyer.zip, country_code: "us", phone: "512-555-0100" },
  }
  const lines = Object.entries(items).map(([handle, quantity]) => ({
    ...lineOf(variants.find(({ product }) => product.handle === handle)),
    quantity,
  }))
  const method = { name: ground.name, shipping_option_id: ground.id, data: ground.data }
  const ships = lines.some((line) => line.requires_shipping)
  const sale = {
    region_id,
    sales_channel_id,
    customer_id: customer.id,
    email,
    locale: null,
    currency_code: "usd",
    shipping_address: address,
    billing_address: { ...address },
  }
  const priced = await priceContents(
    container,
    { ...sale, id: "" },
    {
      items: lines,
      shipping_methods: ships
        ? [{ ...method, amount: "0", is_tax_inclusive: false, tax_lines: [] }]
        : [],
    },
  )
  const cart = { ...sale, ...priced, locale: undefined }
  return (await container.resolve(Modules.CART).createCarts(cart as CreateCartDTO)).id
}

function lineOf({ id, title, sku, weight, product, prices }: Json) {
  return {
    title: product.title,
    subtitle: title,
    product_id: product.id,
    product_title: product.title,
    product_handle: product.handle,
    variant_id: id,
    variant_title: title,
    variant_sku: sku,
    unit_price: prices[0].amount,
    requires_shipping: Boolean(weight),
    is_tax_inclusive: false,
    tax_lines: [],
  }
}
