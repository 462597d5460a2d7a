import { useUser } from "@medusajs/dashboard/hooks"
import type { ReactNode } from "react"

/** An API key, or a user who cannot be read, shows as its id. */
export function UserName({ id }: { id: string }): ReactNode {
  return useUser(id, undefined, { enabled: id.startsWith("user_") }).user?.email ?? id
}
