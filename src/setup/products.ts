import { servicesOf } from "../payments/medusa"
import type { SetupContext } from "./step"

const SAMPLE_SIZE = 25

export interface Product {
  weight: number | string | null
  variants: { weight: number | null; prices?: ({ currency_code: string } | null)[] }[]
}

/** The newest products on sale, which stand for the rest. */
export async function sampleProducts({ container }: SetupContext): Promise<Product[]> {
  const { data } = await servicesOf(container).query.graph({
    entity: "product",
    fields: ["weight", "variants.weight", "variants.prices.currency_code"],
    filters: { status: "published" },
    pagination: { take: SAMPLE_SIZE, order: { created_at: "DESC" } },
  })
  return data as Product[]
}

export function hasDollarPrice({ variants }: Product): boolean {
  return variants.some(({ prices }) => prices?.some((price) => price?.currency_code === "usd"))
}

export function weightsOf(product: Product): number[] {
  return [product, ...product.variants].map(({ weight }) => Number(weight)).filter(Boolean)
}
