import { ModuleProvider, Modules } from "@medusajs/framework/utils"
import { CalctaxProvider } from "./service"

export default ModuleProvider(Modules.TAX, { services: [CalctaxProvider] })
