import { errors } from "../errors"
import { FirstDataService } from "../modules/first-data/service"
import type { Destination } from "../modules/first-data/settings/accounts"
import { cardDestinationOf, destinationOf } from "../modules/first-data/settings/store"
import type { CurrentSettings } from "../modules/first-data/settings/store"
import type { Backend, Tender } from "./backend"
import { CloverBackend } from "./clover/backend"
import { GlobalGatewayBackend } from "./global-gateway/backend"

/** The back end for an account. Throws a SetupError that says what the account lacks. */
export async function openBackend(
  { accounts }: FirstDataService,
  destination: Destination,
): Promise<Backend> {
  if (destination.gateway === "clover")
    return new CloverBackend(await accounts.clover.client(destination))
  return new GlobalGatewayBackend(await accounts.client(destination))
}

/** A token can only be Clover's, and only the Global Gateway takes a card's or a bank's details. */
export function destinationFor(tender: Tender, settings: CurrentSettings): Destination {
  if (!tender.token) return destinationOf(settings)
  if (settings.card_gateway !== "clover") throw errors.cardGatewayChanged()
  return cardDestinationOf(settings)
}
