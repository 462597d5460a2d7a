import { authorize, type MiddlewareRoute } from "@medusajs/framework/http"

export type Permission = `${string}:${"read" | "create" | "update"}`

export function policiesOf(permissions: Permission[]): { resource: string; operation: string }[] {
  return permissions.map((permission) => {
    const [resource = "", operation = ""] = permission.split(":")
    return { resource, operation }
  })
}

/** Lets only those call a route who have all of these permissions. */
export function permit(
  method: "GET" | "POST",
  matcher: string,
  ...permissions: Permission[]
): MiddlewareRoute {
  return { matcher, methods: [method], middlewares: [authorize(policiesOf(permissions))] }
}
