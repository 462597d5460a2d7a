import type { IOrderModuleService, IPaymentModuleService } from "@medusajs/framework/types"

/** Medusa generates these for its models, but leaves them out of the modules' interfaces. */
export const GENERATED = {
  payment: [
    "softDeletePayments",
    "softDeleteCaptures",
    "restoreCaptures",
    "deleteRefunds",
    "updatePayments",
    "updatePaymentSessions",
  ],
  order: ["updateOrderTransactions"],
} as const

type Methods<Module extends keyof typeof GENERATED> = Record<
  (typeof GENERATED)[Module][number],
  (idsOrValues: object) => Promise<unknown>
>

export function generated(service: IPaymentModuleService): Methods<"payment">
export function generated(service: IOrderModuleService): Methods<"order">
export function generated(service: object): object {
  return service
}
