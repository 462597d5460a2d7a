import { isGranted } from "@medusajs/framework"
import {
  authorize,
  type AuthenticatedMedusaRequest,
  type MiddlewareRoute,
} from "@medusajs/framework/http"
import type { PolicyAction } from "@medusajs/framework/types"

export type Permission = `${PolicyAction["resource"]}:${"read" | "create" | "update"}`

export function policiesOf(permissions: Permission[]): PolicyAction[] {
  return permissions.map((permission) => {
    const [resource, operation] = permission.split(":")
    return { resource, operation } as PolicyAction
  })
}

/** Lets only those call a route who have all of these permissions. */
export function permit(
  method: "GET" | "POST" | "DELETE",
  matcher: string,
  ...permissions: Permission[]
): MiddlewareRoute {
  return { matcher, methods: [method], middlewares: [authorize(policiesOf(permissions))] }
}

/** For a route behind `permit()`, which leaves the caller's permissions where roles are in use. */
export function mayRead({ rbac_context }: AuthenticatedMedusaRequest, resource: string): boolean {
  const permissions = rbac_context?.permissions
  return !permissions || isGranted(new Set(permissions), resource, "read")
}
