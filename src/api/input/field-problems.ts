import type { MedusaRequest, MedusaResponse } from "@medusajs/framework/http"
import { z } from "zod"
import { errors, FieldError, SetupError } from "../../errors"
import { reportSetupError } from "../../payments/checkout"
import { servicesOf } from "../../payments/medusa"

export interface FieldProblem {
  /** A dotted path into the body. */
  field: string
  message: string
}

/** Medusa's error body, plus the fields at fault, which its error handler would drop. */
function replyWithProblems(res: MedusaResponse, problems: FieldProblem[], words?: string): void {
  const listed = problems.map(({ field, message }) => `${field}: ${message}`).join(" ")
  const { type, code, message } = errors.invalidField(words ?? listed)
  res.status(errors.invalidField.status).json({ type, code, message, errors: problems })
}

function problemsOf(error: z.ZodError): FieldProblem[] {
  return error.issues.flatMap((issue) =>
    issue.code === "unrecognized_keys"
      ? issue.keys.map((key) => ({
          // A card number can end up anywhere in a body.
          field: [...issue.path, key.replace(/\d/g, "#")].join("."),
          message: "There is no such field.",
        }))
      : [{ field: issue.path.join(".") || "body", message: issue.message }],
  )
}

type Handler<Request> = (req: Request, res: MedusaResponse) => Promise<void>

/**
 * Lets a route throw a FieldError or a ZodError, whose values Medusa's handler would log, and a
 * SetupError, whose words are for an admin only.
 */
export function withFieldProblems<Request>(handler: Handler<Request>): Handler<Request> {
  return async (req, res) => {
    try {
      await handler(req, res)
    } catch (error) {
      if (error instanceof z.ZodError) return replyWithProblems(res, problemsOf(error))
      const { originalUrl, scope } = res.req as MedusaRequest
      if (error instanceof SetupError && !originalUrl.startsWith("/admin/")) {
        throw await reportSetupError(servicesOf(scope), error)
      }
      if (!(error instanceof FieldError)) throw error
      replyWithProblems(res, [{ field: error.field, message: error.message }], error.message)
    }
  }
}
