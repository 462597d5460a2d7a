import { destinationFor, openBackend, type Backend } from "../../backends"
import type { Destination } from "../../modules/first-data/settings/accounts"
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

/** The same for further calls of a request that has already been let through. */
export function connectAgain(
  { first_data }: Services,
  { ended }: PaymentRequest,
  destination: Destination,
  calls: number,
): void {
  const open = (backend: Backend): void => {
    for (let call = 0; ended && call < calls; call++) backend.connectAhead(ended)
  }
  openBackend(first_data, destination)
    .then(open)
    .catch(() => {})
}

async function connect(
  services: Services,
  request: PaymentRequest,
  scope: string,
  calls: number,
): Promise<void> {
  const { first_data } = services
  const { tender, payer } = request
  if (!tender) return
  const network = payer.type === "shopper" ? payer.network : null
  const [settings, rows, strikes] = await Promise.all([
    first_data.settings.read(),
    first_data.ledger.read(scope),
    network ? first_data.ledger.strikesOf(network) : [],
  ])
  screenTender(tender, payer, rows, settings)
  if (blockOf(chargesOf(rows)) || strikes.length >= settings.failed_attempts_per_ip) return
  connectAgain(services, request, destinationFor(tender, settings), calls)
}
