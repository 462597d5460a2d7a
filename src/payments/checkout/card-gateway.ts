import { ABILITIES } from "../../backends"
import { errors, SetupError } from "../../errors"
import type { Method } from "../../modules/first-data/models/transaction"
import type { HostedFieldsConfig } from "../../modules/first-data/settings/clover-accounts"
import type { Gateway, Settings } from "../../modules/first-data/settings/schema"
import {
  cardDestinationOf,
  hasGlobalGateway,
  hasOnlyClover,
} from "../../modules/first-data/settings/store"
import type { CurrentSettings } from "../../modules/first-data/settings/store"
import { readPlansOfCart, type Services } from "../medusa"

/** The gateway that takes a new card. A plan stays with the one that can run its subscription. */
export function cardGatewayOf({ card_gateway }: Settings, hasPlan: boolean): Gateway {
  return hasPlan && !ABILITIES[card_gateway].subscriptions ? "global_gateway" : card_gateway
}

/** Refuses a card's number where Clover takes the cards, before anything has read it. */
export async function requireOwnCardFields(services: Services, payableId: string): Promise<void> {
  const settings = await services.first_data.settings.read()
  if (settings.card_gateway !== "clover") return
  const hasPlan = (await readPlansOfCart(services, payableId)).length > 0
  if (cardGatewayOf(settings, hasPlan) === "clover") throw errors.cardGatewayChanged()
  if (hasOnlyClover(settings)) throw errors.needsGlobalGateway()
}

/** Null while Clover is not set up, which the merchant is told. */
export async function readHostedFields(
  { first_data }: Services,
  settings: CurrentSettings,
): Promise<HostedFieldsConfig | null> {
  try {
    return await first_data.accounts.clover.hostedFields(cardDestinationOf(settings))
  } catch (error) {
    if (!(error instanceof SetupError)) throw error
    await first_data.notices.report(error.code ?? "", `Cards cannot be offered. ${error.message}`)
    return null
  }
}

/** Those of a region's ways to pay that the store has an account for. */
export function offeredMethods(enabled: Method[], settings: CurrentSettings): Method[] {
  const hasChecks = ABILITIES[settings.card_gateway].checks || hasGlobalGateway(settings)
  return enabled.filter((method) => method === "card" || hasChecks)
}
