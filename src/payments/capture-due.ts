import type { MedusaContainer } from "@medusajs/framework/types"
import { MathBN } from "@medusajs/framework/utils"
import { capturePaymentWorkflow } from "@medusajs/medusa/core-flows"
import { toCents } from "./amounts"
import type { Books } from "./attention/books"
import { readBooks } from "./attention/review"
import { subjectsOfOrder } from "./charges"
import { messageOf } from "./errors"
import { withLock } from "./lock"
import { readOne } from "./medusa/read"
import { standingOf } from "./rules/charge"
import { servicesOf } from "./services"

interface Line {
  requires_shipping: boolean
  detail: { quantity: number; fulfilled_quantity: number }
}

/** Captures as much of a hold as its order still owes. */
export async function captureWhatIsDue(
  container: MedusaContainer,
  { payment, order }: Books,
  captured_by?: string,
): Promise<void> {
  if (!payment || !order) return
  const amount = MathBN.min(payment.amount, order.summary.pending_difference)
  if (toCents(amount) <= 0) return
  const input = { payment_id: payment.id, amount, captured_by }
  await capturePaymentWorkflow(container).run({ input })
}

/** The gateway allows one capture, so this waits until all that ships has been fulfilled. */
export async function captureOnFulfillment(container: MedusaContainer, id: string): Promise<void> {
  const services = servicesOf(container)
  if (!(await services.first_data.settings.read()).capture_on_fulfillment) return
  const order = await readOne<{ items: Line[] }>(services, "order", ["items.*", "items.detail.*"], {
    id,
  })
  const isWaiting = ({ requires_shipping, detail }: Line): boolean =>
    requires_shipping && MathBN.lt(detail.fulfilled_quantity, detail.quantity)
  if (!order || order.items.some(isWaiting)) return

  await withLock(services, `first-data:fulfilled:${id}`, async () => {
    for (const subject of await subjectsOfOrder(services, id)) {
      const books = await readBooks(services, subject)
      if (!books || standingOf(books.charge) !== "held") continue
      const { verdict, released_at } = books.charge.opening
      if (verdict === "flag" || released_at) continue
      // A capture that the gateway turned down is on the needs-attention list by now.
      await captureWhatIsDue(container, books).catch((error) =>
        services.logger.error(`First Data could not capture order ${id}: ${messageOf(error)}`),
      )
    }
  })
}
