import { destinationOf } from "../../modules/first-data/settings/store"
import type { Services } from "../medusa"
import { blockOf, chargesOf, screenTender, type PaymentRequest } from "../rules"

/**
 * Opens the connections for a request's calls while Medusa works, unless the request is going to be
 * refused. It is neither waited for nor trusted: the attempt checks everything again.
 */
export function connectAhead(
  services: Services,
  request: PaymentRequest,
  scope: string,
  calls = 1,
): void {
  connect(services, request, scope, calls).catch(() => {})
}

async function connect(
  { first_data }: Services,
  { tender, payer, ended }: PaymentRequest,
  scope: string,
  calls: number,
): Promise<void> {
  if (!tender || !ended) return
  const network = payer.type === "shopper" ? payer.network : null
  const [settings, rows, strikes] = await Promise.all([
    first_data.settings.read(),
    first_data.ledger.read(scope),
    network ? first_data.ledger.strikesOf(network) : [],
  ])
  screenTender(tender, payer, rows, settings)
  if (blockOf(chargesOf(rows)) || strikes.length >= settings.failed_attempts_per_ip) return
  const client = await first_data.accounts.client(destinationOf(settings))
  for (let call = 0; call < calls; call++) client.connectAhead(ended)
}
