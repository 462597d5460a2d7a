import { ModuleProvider, Modules } from "@medusajs/framework/utils"
import { FirstDataPaymentProvider } from "../payment-provider"

class CardProvider extends FirstDataPaymentProvider {
  protected readonly method = "card"
}

export default ModuleProvider(Modules.PAYMENT, { services: [CardProvider] })
