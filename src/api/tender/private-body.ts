import type {
  MedusaNextFunction,
  MedusaRequest,
  MedusaResponse,
  MiddlewareRoute,
} from "@medusajs/framework/http"
import bodyParser from "body-parser"
import { errors } from "../../errors"
import { beforeValidators } from "../../internals"

export type Middleware = NonNullable<MiddlewareRoute["middlewares"]>[number]

function quietParser(limit: string): Middleware {
  const parsers = [
    bodyParser.json({ limit }),
    bodyParser.text({ limit }),
    bodyParser.urlencoded({ limit, extended: true }),
  ]
  return async (req: MedusaRequest, res: MedusaResponse, next: MedusaNextFunction) => {
    for (const parser of parsers) {
      const error = await new Promise<{ type?: string } | undefined>((done) =>
        parser(req, res, done),
      )
      if (!error) continue
      throw error.type === "entity.too.large" ? errors.bodyTooLarge(limit) : errors.bodyNotJson()
    }
    req.body ??= {}
    next()
  }
}

/**
 * For a route whose body may hold a card. Medusa's parser logs and echoes the text around a JSON
 * error, and its validators echo values, so these middlewares parse the body and come before both.
 */
export function privateBody(matcher: string, ...middlewares: Middleware[]): MiddlewareRoute[] {
  return privateBodyUpTo("100kb", matcher, ...middlewares)
}

export function privateBodyUpTo(
  limit: string,
  matcher: string,
  ...middlewares: Middleware[]
): MiddlewareRoute[] {
  return [
    { matcher, methods: ["POST"], bodyParser: false },
    beforeValidators(matcher, quietParser(limit), ...middlewares),
  ]
}
