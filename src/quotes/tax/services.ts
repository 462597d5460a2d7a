import type {
  ICartModuleService,
  IOrderModuleService,
  IPaymentModuleService,
  ITaxModuleService,
  Logger,
  MedusaContainer,
  RemoteQueryFunction,
} from "@medusajs/framework/types"
import type { QuoteServices } from "../quotes"

/** Under the container's own names. A provider's host module must list those that it uses. */
export interface TaxServices extends QuoteServices {
  logger: Logger
  query: RemoteQueryFunction
  tax: ITaxModuleService
  cart: ICartModuleService
  order: IOrderModuleService
  payment: IPaymentModuleService
}

export function taxServicesOf(container: MedusaContainer): TaxServices {
  return container.cradle as TaxServices
}
