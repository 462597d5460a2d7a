import { MedusaError } from "@medusajs/framework/utils"

/** The plugin is not set up to make this call. The message is for the merchant. */
export class SetupError extends MedusaError {
  constructor(message: string, code: string) {
    super(MedusaError.Types.NOT_ALLOWED, message, code)
  }
}

/** A value that was refused, with the path of the field that held it. */
export class FieldError extends MedusaError {
  constructor(
    readonly field: string,
    message: string,
  ) {
    super(MedusaError.Types.INVALID_DATA, message)
  }
}

const POSTGRES_CODES = { uniqueViolation: "23505", missingTable: "42P01" }

export function isPostgresError(error: unknown, kind: keyof typeof POSTGRES_CODES): boolean {
  return (error as { code?: unknown } | null)?.code === POSTGRES_CODES[kind]
}

/** For a read that every checkout makes: a forgotten migration must not stop other providers. */
export function orNoneIfUnmigrated(error: unknown): never[] {
  if (isPostgresError(error, "missingTable")) return []
  throw error
}
