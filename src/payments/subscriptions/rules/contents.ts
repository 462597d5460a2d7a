import type { BigNumberInput } from "@medusajs/framework/types"
import { decorateCartTotals, MathBN } from "@medusajs/framework/utils"
import { toCents } from "../../../framework"
import type { Contents } from "../../../modules/first-data/models/subscription"
import { dollars, type Cents } from "../../../money"

// What each payment of a subscription buys.

export function totalOfContents(contents: Contents): BigNumberInput {
  const cart = { ...structuredClone(contents), currency_code: "usd" }
  return (decorateCartTotals(cart as never) as { total: BigNumberInput }).total
}

export function priceOf(contents: Contents): Cents {
  return toCents(totalOfContents(contents))
}

export function titleOf({ items }: Contents): string {
  return items
    .map(({ title, quantity }) => (quantity === 1 ? title : `${quantity} × ${title}`))
    .sort()
    .join(", ")
}

/** For another amount, the items' prices take up the difference, and then the shipping. */
export function pricedAt(contents: Contents, amount: Cents): Contents {
  const total = totalOfContents(contents)
  if (toCents(total) === amount) return contents
  const goods = totalOfContents({ ...contents, shipping_methods: [] })
  const forGoods = MathBN.sub(dollars(amount), MathBN.sub(total, goods))
  const keepsShipping = MathBN.gt(forGoods, 0) && MathBN.gt(goods, 0)
  const factor = keepsShipping ? MathBN.div(forGoods, goods) : MathBN.div(dollars(amount), total)
  const scaled = (price: string): string => MathBN.mult(price, factor).toFixed(12)
  return {
    items: contents.items.map((item) => ({ ...item, unit_price: scaled(item.unit_price) })),
    shipping_methods: contents.shipping_methods.map((method) =>
      keepsShipping ? method : { ...method, amount: scaled(method.amount) },
    ),
  }
}

export function ships({ items }: Contents): boolean {
  return items.some((item) => item.requires_shipping)
}
