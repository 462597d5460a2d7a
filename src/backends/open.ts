import { FirstDataService } from "../modules/first-data/service"
import type { Destination } from "../modules/first-data/settings/accounts"
import type { Backend } from "./backend"
import { GlobalGatewayBackend } from "./global-gateway/backend"

/** The back end for an account. Throws a SetupError that says what the account lacks. */
export async function openBackend(
  { accounts }: FirstDataService,
  destination: Destination,
): Promise<Backend> {
  return new GlobalGatewayBackend(await accounts.client(destination))
}
