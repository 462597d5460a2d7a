import type { BigNumberInput } from "@medusajs/framework/types"
import type { MedusaAddress } from "../address"
import type { QuoteSource } from "../fetcher"

/** Where a line's rate came from. */
export type RateSource = QuoteSource | "exempt" | "override" | "medusa"

/** As Medusa stores it. Another provider's has other data, or none. */
export interface TaxLine {
  code: string
  rate: number
  description?: string | null
  provider_id?: string | null
  tax_rate_id?: string | null
  data?: {
    source?: RateSource
    place?: string
    follows_goods?: boolean
    /** Where `rate` is the mean of units that went to an earlier address and these. */
    unshipped_rate?: number
  } | null
}

interface SaleLine {
  id: string
  tax_lines: TaxLine[]
  /** Part of a placed order, and so taxed for good. */
  isSold?: boolean
  /** Known only where a sale has several shipping methods. */
  profileId?: string | null
}

export interface SaleItem extends SaleLine {
  variant_id?: string | null
  product_id?: string | null
  product_type_id?: string | null
  requires_shipping?: boolean
  is_giftcard?: boolean
  quantity: BigNumberInput
  unit_price: BigNumberInput
  /** Of an order's item. */
  detail?: { fulfilled_quantity?: BigNumberInput }
}

export interface SaleMethod extends SaleLine {
  name?: string
  shipping_option_id?: string | null
  amount: BigNumberInput
  /** The address of its location, if the shopper collects the goods. */
  pickup?: MedusaAddress
  isReturn?: boolean
}

/** A cart, an order or a later payment of a plan: all that its tax depends on. */
export interface Sale {
  currency_code: string
  locale?: string | null
  customer_id?: string | null
  shipping_address?: MedusaAddress | null
  billing_address?: MedusaAddress | null
  items: SaleItem[]
  /** Oldest first. */
  shipping_methods: SaleMethod[]
}

/** The same sale with no tax yet, but for what is sold, so that its rates are asked for anew. */
export function untaxed(sale: Sale): Sale {
  const bare = <T extends SaleLine>(line: T): T => (line.isSold ? line : { ...line, tax_lines: [] })
  return { ...sale, items: sale.items.map(bare), shipping_methods: sale.shipping_methods.map(bare) }
}
