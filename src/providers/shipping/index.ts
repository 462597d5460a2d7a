import { ModuleProvider, Modules } from "@medusajs/framework/utils"
import { CalcshippingProvider } from "./service"

export default ModuleProvider(Modules.FULFILLMENT, { services: [CalcshippingProvider] })
