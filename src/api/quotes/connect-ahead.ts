import type { MedusaRequestHandler } from "@medusajs/framework/http"
import { typedAddressOf, connectForCart, priceAhead, quotesOf, readProviderUse } from "../../quotes"
import { taxServicesOf, type MedusaAddress } from "../../quotes"
import { endOf } from "../../internals"

// Each opens the connection for a quote that Medusa will ask for late in its route.

interface CartChange {
  shipping_address?: MedusaAddress
  billing_address?: MedusaAddress
  option_id?: string
}

type CartHandler = MedusaRequestHandler<CartChange | undefined>

/** The route does not wait for it. Whatever is wrong, the quote itself will say. */
function besideRoute(connect: (...route: Parameters<CartHandler>) => Promise<void>): CartHandler {
  return (req, res, next) => {
    connect(req, res, next).catch(() => {})
    next()
  }
}

export const connectForAddress = besideRoute(async (req, res) => {
  const { shipping_address, billing_address } = req.body ?? {}
  const address = shipping_address ?? billing_address
  if (!address) return
  const services = taxServicesOf(req.scope)
  if ((await readProviderUse(services)).taxedCountries.includes("us")) {
    await quotesOf(services).connectForTax(typedAddressOf(address), endOf(res))
  }
  if (shipping_address && req.params.id) {
    await priceAhead(services, String(req.params.id), typedAddressOf(address), endOf(res))
  }
})

export const connectForItems = besideRoute(({ scope, params }, res) =>
  connectForCart(taxServicesOf(scope), String(params.id), endOf(res)),
)

export const connectForOption = besideRoute(async (req, res) => {
  const services = taxServicesOf(req.scope)
  const { shippingOptionIds } = await readProviderUse(services)
  if (shippingOptionIds.includes(String(req.body?.option_id ?? req.params.id))) {
    await quotesOf(services).connectForShipping(endOf(res))
  }
})
