import type { MedusaContainer } from "@medusajs/framework/types"
import { servicesOf } from "../medusa"
import type { ScheduleStep } from "../rules"
import { announce } from "./emit-events"
import { reprice } from "./reprice"
import { stopSchedule } from "./stop"

export async function takeScheduleStep(
  container: MedusaContainer,
  step: ScheduleStep,
): Promise<unknown> {
  const services = servicesOf(container)
  const { schedules, installments } = services.first_data
  const { own } = step
  switch (step.do) {
    case "update_schedule":
      await installments.expect(own.schedule.id, step.due)
      return schedules.update(own.schedule.id, step.values)
    case "cancel_schedule":
      return stopSchedule(services, own.schedule.id, step.cause)
    case "reprice":
      return reprice(container, own, step.repricing)
    case "announce":
      return announce(services, own, step.events)
  }
}
