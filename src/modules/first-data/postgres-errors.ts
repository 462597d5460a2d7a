const POSTGRES_CODES = { uniqueViolation: "23505", missingTable: "42P01" }

export function isPostgresError(error: unknown, kind: keyof typeof POSTGRES_CODES): boolean {
  return (error as { code?: unknown } | null)?.code === POSTGRES_CODES[kind]
}

/** For a read that every checkout makes: a forgotten migration must not stop other providers. */
export function orNoneIfUnmigrated(error: unknown): never[] {
  if (isPostgresError(error, "missingTable")) return []
  throw error
}
