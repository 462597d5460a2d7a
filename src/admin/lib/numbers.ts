const DOLLARS = new Intl.NumberFormat(undefined, { style: "currency", currency: "USD" })

export function money(dollars: string | number): string {
  return DOLLARS.format(Number(dollars))
}

export function centsOf(dollars: string): number {
  return Math.round(Number(dollars) * 100)
}
