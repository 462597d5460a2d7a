/** A whole number of US cents. Amounts are rounded before they get this type, never after. */
export type Cents = number & { readonly unit: "cents" }

/** Marks a whole number as cents. */
export function cents(whole: number): Cents {
  if (!Number.isSafeInteger(whole)) throw new RangeError("Cents must be a whole number.")
  return whole as Cents
}

export function sumCents(amounts: readonly Cents[]): Cents {
  return cents(amounts.reduce<number>((sum, amount) => sum + amount, 0))
}

/** 1299 becomes "12.99": the form that the gateway reads. */
export function dollars(amount: Cents): string {
  const digits = String(Math.abs(amount)).padStart(3, "0")
  return `${amount < 0 ? "-" : ""}${digits.slice(0, -2)}.${digits.slice(-2)}`
}

/** For messages. */
export function money(amount: Cents): string {
  return `$${dollars(amount)}`
}

/** The tax within `amount`, when that is a share of `whole`. */
export function taxShare(tax: Cents, amount: Cents, whole: Cents): Cents {
  if (amount >= whole) return cents(Math.min(tax, amount))
  return cents(Math.min(amount, Math.round((tax * amount) / whole)))
}
