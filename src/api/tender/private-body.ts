import type {
  MedusaNextFunction,
  MedusaRequest,
  MedusaResponse,
  MiddlewareRoute,
} from "@medusajs/framework/http"
import { MedusaError } from "@medusajs/framework/utils"
import bodyParser from "body-parser"

const LIMIT = "100kb"
const PARSERS = [
  bodyParser.json({ limit: LIMIT }),
  bodyParser.text({ limit: LIMIT }),
  bodyParser.urlencoded({ limit: LIMIT, extended: true }),
]

async function parse(
  req: MedusaRequest,
  res: MedusaResponse,
  next: MedusaNextFunction,
): Promise<void> {
  for (const parser of PARSERS) {
    const error = await new Promise<{ type?: string } | undefined>((done) => parser(req, res, done))
    if (!error) continue
    throw new MedusaError(
      MedusaError.Types.INVALID_DATA,
      error.type === "entity.too.large"
        ? `The request's body is larger than ${LIMIT}.`
        : "The request's body is not valid JSON.",
    )
  }
  req.body ??= {}
  next()
}

type Middleware = NonNullable<MiddlewareRoute["middlewares"]>[number]

/**
 * For a route whose body may hold a card. Medusa's parser logs and echoes the text around a JSON
 * error, and its validators echo values, so these middlewares parse the body and come before both.
 */
export function privateBody(matcher: string, ...middlewares: Middleware[]): MiddlewareRoute[] {
  return [
    { matcher, methods: ["POST"], bodyParser: false },
    // Medusa runs a middleware without `methods` before any that has them, its own included.
    { matcher, middlewares: [parse, ...middlewares] },
  ]
}
