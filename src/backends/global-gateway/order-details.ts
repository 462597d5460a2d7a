import { MathBN } from "@medusajs/framework/utils"
import { toCents, type Addressed, type Purchase } from "../../framework"
import { MAX_ITEMS, type BillingAddress, type CardPayment, type Item } from "../../gateway"
import type { Transaction } from "../../modules/first-data/models/transaction"
import type { Settings } from "../../modules/first-data/settings/schema"
import { cents, dollars, sumCents, taxShare, type Cents } from "../../money"
import { addressesOf } from "./addresses"

type Details = Pick<CardPayment, "shipping" | "breakdown" | "items"> & { billing: BillingAddress }
type Level2 = Pick<CardPayment, "poNumber" | "invoiceNumber" | "taxExempt" | "breakdown">

/** Three parts, each rounded, can be this far from their rounded sum. */
const ROUNDING_CENTS = 2

function itemsOf(purchase: Purchase, subtotal: Cents): Item[] | undefined {
  const lines = purchase.items.map((item) => ({
    id: item.id,
    description: [item.title, item.variant_title].filter(Boolean).join(" - "),
    price: toCents(item.unit_price),
    quantity: MathBN.convert(item.quantity).toNumber(),
  }))
  const sendable =
    lines.length <= MAX_ITEMS &&
    lines.every(
      ({ price, quantity }) => price >= 0 && quantity > 0 && Number.isInteger(quantity),
    ) &&
    sumCents(lines.map(({ price, quantity }) => cents(price * quantity))) === subtotal
  return sendable ? lines.map((line) => ({ ...line, price: dollars(line.price) })) : undefined
}

/** The gateway refuses parts that do not add up, so these go only when they do. */
function totalsOf(purchase: Purchase, amount: Cents, sendItems: boolean): Partial<Details> {
  const tax = toCents(purchase.tax_total)
  const shipping = toCents(MathBN.sub(purchase.shipping_total, purchase.shipping_tax_total))
  const goods = toCents(MathBN.sub(purchase.item_total, purchase.item_tax_total))
  const subtotal = cents(amount - tax - shipping)
  if (Math.min(subtotal, tax, shipping) < 0 || Math.abs(subtotal - goods) > ROUNDING_CENTS)
    return {}
  return {
    breakdown: { subtotal: dollars(subtotal), tax: dollars(tax), shipping: dollars(shipping) },
    items: sendItems ? itemsOf(purchase, subtotal) : undefined,
  }
}

/** The payer, as the gateway takes them. */
export function billingDetails(
  payer: Addressed & Pick<Purchase, "email">,
  settings: Settings,
  billing = addressesOf(payer).billing,
): BillingAddress {
  return { ...billing, email: settings.email_receipts ? payer.email : undefined }
}

export function orderDetails(
  purchase: Purchase,
  amount: Cents,
  settings: Settings,
  { billing, shipping } = addressesOf(purchase),
): Details {
  return {
    billing: billingDetails(purchase, settings, billing),
    shipping,
    ...totalsOf(purchase, amount, settings.send_items),
  }
}

/** A purchasing card's fields, which go with the authorization and again with the capture. */
export function level2Of(
  row: Pick<
    Transaction,
    "po_number" | "invoice_number" | "tax_cents" | "tax_exempt" | "amount_cents"
  >,
  amount: Cents,
): Level2 {
  if (row.tax_cents === null) return {}
  return {
    poNumber: row.po_number,
    invoiceNumber: row.invoice_number,
    taxExempt: row.tax_exempt,
    breakdown: { tax: dollars(taxShare(row.tax_cents, amount, row.amount_cents)) },
  }
}
