/** An entry's subject is an order's id, a schedule's id, or else the gateway order id of a charge. */
export function kindOf(subject: string): "order" | "schedule" | "charge" {
  if (subject.startsWith("order_")) return "order"
  // An installment's charge is named after its schedule, with a date added.
  return /^fdsch_\w+$/.test(subject) ? "schedule" : "charge"
}

/** Keeps the scheduled check and a merchant from mending the same records at once. */
export function subjectLock(subject: string): string {
  return `first-data:settle:${subject}`
}
