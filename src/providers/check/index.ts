import { ModuleProvider, Modules } from "@medusajs/framework/utils"
import { FirstDataPaymentProvider } from "../payment-provider"

class CheckProvider extends FirstDataPaymentProvider {
  protected readonly method = "check"
}

export default ModuleProvider(Modules.PAYMENT, { services: [CheckProvider] })
