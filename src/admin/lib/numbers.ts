const DOLLARS = new Intl.NumberFormat(undefined, { style: "currency", currency: "USD" })

export function money(dollars: string | number): string {
  return DOLLARS.format(Number(dollars))
}

export function centsOf(dollars: string): number {
  return Math.round(Number(dollars) * 100)
}

/** What is no number stays as it was typed, for the server to refuse by name. */
export function typedNumber(typed: string | number): string | number {
  const text = String(typed).trim()
  return /^-?(\d+\.?\d*|\.\d+)$/.test(text) ? Number(text) : typed
}
