import type { Knex } from "@medusajs/framework/mikro-orm/knex"
import type {
  ICartModuleService,
  IEventBusModuleService,
  ILockingModule,
  IOrderModuleService,
  IPaymentModuleService,
  ITaxModuleService,
  Logger,
  MedusaContainer,
  RemoteQueryFunction,
} from "@medusajs/framework/types"
import type { StoreCreditService } from "../../internals"
import { FirstDataService } from "../../modules/first-data/service"

/**
 * What the money rules use, under the container's own names. A provider's cradle and the root
 * container's both fit. Read a name when it is needed: modules load in parallel.
 */
export interface Services {
  first_data: FirstDataService
  query: RemoteQueryFunction
  payment: IPaymentModuleService
  order: IOrderModuleService
  cart: ICartModuleService
  tax: ITaxModuleService
  locking: ILockingModule
  event_bus: IEventBusModuleService
  logger: Logger
  /** Of Medusa's loyalty plugin. Only a payment provider may ask, and gets nothing without it. */
  store_credit?: StoreCreditService
  __pg_connection__: Knex
}

export function servicesOf(container: MedusaContainer): Services {
  return container.cradle as Services
}
