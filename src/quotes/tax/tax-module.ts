import type { BigNumberInput, TaxCalculationContext } from "@medusajs/framework/types"
import { readOne } from "../../framework"
import type { MedusaAddress } from "../address"
import type { Sale, SaleItem, SaleMethod } from "./sale"
import type { TaxServices } from "./services"

// What Medusa's `getItemTaxLinesStep` gives a tax provider, for when we call one in its place.

export type TaxedCustomer = {
  id: string
  email: string
  metadata: object
  groups: { id: string }[]
}

export async function readTaxedCustomer(
  services: TaxServices,
  id: string | null | undefined,
): Promise<TaxedCustomer | undefined> {
  if (!id) return undefined
  return readOne(services, "customer", ["id", "email", "metadata", "groups.id"], { id })
}

export function taxContextOf(
  sale: Sale,
  address: MedusaAddress,
  customer: TaxedCustomer | undefined,
): TaxCalculationContext {
  const { country_code, province, address_1, address_2, city, postal_code, metadata } = address
  return {
    address: {
      country_code,
      province_code: province,
      address_1,
      address_2,
      city,
      postal_code,
      metadata,
    },
    customer: customer && {
      id: customer.id,
      email: customer.email,
      customer_groups: customer.groups.map(({ id }) => id),
      metadata: customer.metadata,
    },
    is_return: false,
    locale: sale.locale,
    shipping_methods: sale.shipping_methods.map(({ id, name, shipping_option_id, amount }) => ({
      id,
      name,
      shipping_option_id,
      amount: Number(amount),
    })),
  } as TaxCalculationContext
}

type Taxable = { id: string; unit_price: BigNumberInput; currency_code: string } & (
  | { shipping_option_id: string }
  | { product_id: string; product_type_id?: string; quantity: BigNumberInput }
)

export function taxableOf({ currency_code }: Sale, line: SaleItem | SaleMethod): Taxable {
  if ("amount" in line) {
    const shipping_option_id = line.shipping_option_id ?? ""
    return { id: line.id, shipping_option_id, unit_price: Number(line.amount), currency_code }
  }
  return {
    id: line.id,
    product_id: line.product_id ?? "",
    product_type_id: line.product_type_id as string,
    quantity: Number(line.quantity),
    unit_price: Number(line.unit_price),
    currency_code,
  }
}
