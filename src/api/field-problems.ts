import type { MedusaResponse } from "@medusajs/framework/http"
import { MedusaError } from "@medusajs/framework/utils"
import type { z } from "zod"

export interface FieldProblem {
  /** A dotted path into the body. */
  field: string
  message: string
}

/** Medusa's error body, plus the fields at fault, which its error handler would drop. */
export function replyWithProblems(
  res: MedusaResponse,
  errors: FieldProblem[],
  message?: string,
): void {
  res.status(400).json({
    type: MedusaError.Types.INVALID_DATA,
    code: "invalid_field",
    message: message ?? errors.map((error) => `${error.field}: ${error.message}`).join(" "),
    errors,
  })
}

export function problemsOf(error: z.ZodError): FieldProblem[] {
  return error.issues.flatMap((issue) =>
    issue.code === "unrecognized_keys"
      ? issue.keys.map((key) => ({
          field: [...issue.path, key].join("."),
          message: "There is no such field.",
        }))
      : [{ field: issue.path.join(".") || "body", message: issue.message }],
  )
}
