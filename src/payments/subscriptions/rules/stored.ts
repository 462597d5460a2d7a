/** Postgres gives JSON back in an order of its own, and without what is undefined. */
export function isStoredAs(stored: unknown, value: unknown): boolean {
  if (!stored || !value || typeof value !== "object") return (stored ?? null) === (value ?? null)
  const [a, b] = [stored, value] as [Record<string, unknown>, Record<string, unknown>]
  return Object.keys({ ...a, ...b }).every((key) => isStoredAs(a[key], b[key]))
}
