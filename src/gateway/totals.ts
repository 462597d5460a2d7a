import { z } from "zod"
import { cents, dollars, sumCents, type Cents } from "../money"
import { amount, description, GatewayInputError, identifier, optional, wholeNumber } from "./input"
import type { XmlEntity } from "./xml"

/** The most lines that one order may carry. */
export const MAX_ITEMS = 20
const MAX_OPTIONS = 20

export const breakdown = z.object({
  subtotal: optional(amount),
  tax: optional(amount),
  vatTax: optional(amount),
  shipping: optional(amount),
})

/** Counts before it reads, so that a huge list is refused at once. */
function listOf<Output>(entry: z.ZodType<Output>, limit: number): z.ZodType<Output[]> {
  const short = (list: unknown): boolean => Array.isArray(list) && list.length <= limit
  return z.custom(short, `must be a list of at most ${limit}`).pipe(z.array(entry))
}

export const items = listOf(
  z.object({
    id: identifier(128),
    // The manual says 128, but other clients have seen more than 100 refused.
    description: description(100),
    price: amount,
    quantity: wholeNumber(1, 999_999_999),
    serial: optional(identifier(128)),
    options: optional(
      listOf(z.object({ name: description(128), value: description(128) }), MAX_OPTIONS),
    ),
  }),
  MAX_ITEMS,
)

interface OrderTotals {
  amount?: Cents
  breakdown?: z.output<typeof breakdown>
  items?: z.output<typeof items>
}

/** The `payment` and `items` entities. Refuses parts that do not add up, as the gateway would. */
export function totalsEntities({ amount, breakdown = {}, items = [] }: OrderTotals): XmlEntity {
  if (amount === undefined) return {}
  const { tax, vatTax, shipping } = breakdown
  const subtotal =
    items.length > 0 ? itemsSubtotal(items, breakdown.subtotal ?? amount) : breakdown.subtotal
  if (breakdown.subtotal !== undefined && subtotal !== breakdown.subtotal) throw itemsDoNotAddUp()

  const parts = [subtotal, tax, vatTax, shipping].filter((part) => part !== undefined)
  const taxAlone = parts.length === 1 && tax !== undefined && tax <= amount
  if (parts.length > 0 && !taxAlone && sumCents(parts) !== amount) {
    if (items.length > 0 && breakdown.subtotal === undefined) throw itemsDoNotAddUp()
    throw new GatewayInputError("breakdown", "breakdown must add up to the amount.")
  }

  const money = (part: Cents | undefined): string | undefined =>
    part === undefined ? undefined : dollars(part)
  return {
    payment: {
      subtotal: money(subtotal),
      tax: money(tax),
      vattax: money(vatTax),
      shipping: money(shipping),
      chargetotal: dollars(amount),
    },
    items: {
      item: items.map(({ options, ...item }) => ({
        ...item,
        price: dollars(item.price),
        options: { option: options?.filter(({ name, value }) => name && value) },
      })),
    },
  }
}

function itemsSubtotal(lines: z.output<typeof items>, atMost: Cents): Cents {
  const sum = lines.reduce((total, line) => total + line.price * line.quantity, 0)
  if (sum > atMost) throw itemsDoNotAddUp()
  return cents(sum)
}

function itemsDoNotAddUp(): GatewayInputError {
  return new GatewayInputError("items", "items must add up to the subtotal.")
}
