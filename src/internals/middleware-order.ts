import type { MiddlewareRoute } from "@medusajs/framework/http"

/**
 * Medusa loads its own middlewares before a plugin's, but runs those without `methods` before any
 * that has them. These therefore come before its validators, and also match the paths below.
 */
export function beforeValidators(
  matcher: string,
  ...middlewares: NonNullable<MiddlewareRoute["middlewares"]>
): MiddlewareRoute {
  return { matcher, middlewares }
}
