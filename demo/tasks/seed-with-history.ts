import { container } from "@medusajs/framework"
import type { Login } from "../database/prepare"
import { playHistory } from "../history"
import seed from "./seed"

/** In the seed's process, which saves loading Medusa once more. */
export default async function seedWithHistory(input: {
  admin: Login
  controlUrl: string
}): Promise<void> {
  await seed(input.admin)
  await playHistory(container, input.controlUrl)
}
