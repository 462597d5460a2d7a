import type { MedusaContainer } from "@medusajs/framework/types"
import { MathBN } from "@medusajs/framework/utils"
import { createStep, createWorkflow, StepResponse } from "@medusajs/framework/workflows-sdk"
import { when, WorkflowResponse } from "@medusajs/framework/workflows-sdk"
import { acquireLockStep, releaseLockStep } from "@medusajs/medusa/core-flows"
import { refreshCartItemsWorkflow } from "@medusajs/medusa/core-flows"
import { errors } from "../errors"
import { readOne } from "../framework"
import { isOurProvider } from "../payments/rules"
import { applyTaxChanges, readTotal, reversed, reviewTax } from "../quotes"
import { taxServicesOf, TOTAL_CHANGED, writeTaxLines } from "../quotes"
import type { TaxChange, TaxReview, TaxServices, TaxSubject } from "../quotes"

/** A cart's payment collection is left to Medusa's refresh, which also drops its old sessions. */
export async function writeTax(
  container: MedusaContainer,
  subject: TaxSubject,
  changes: TaxChange[],
): Promise<void> {
  if (subject.entity === "cart") await writeTaxLines(taxServicesOf(container), subject, changes)
  else await applyTaxChanges(taxServicesOf(container), subject, changes)
}

/**
 * Finds nothing wrong with a cart that has another provider's session, which may already hold money.
 * A new total would delete it. Its order is listed if the tax differs.
 */
async function reviewOpenTax(services: TaxServices, subject: TaxSubject): Promise<TaxReview> {
  const reviewing = reviewTax(services, subject)
  const isRight = await reviewing.then(
    ({ changes, gap }) => !changes.length && !gap,
    () => false,
  )
  if (!isRight && (await keepsOtherSession(services, subject))) return { changes: [] }
  return reviewing
}

async function keepsOtherSession(
  services: TaxServices,
  { entity, id, before }: TaxSubject,
): Promise<boolean> {
  // A new session replaces the old one anyway.
  if (entity !== "cart" || before === "session") return false
  type Cart = { payment_collection?: { payment_sessions: { provider_id: string }[] } | null }
  const fields = ["payment_collection.payment_sessions.provider_id"]
  const cart = await readOne<Cart>(services, "cart", fields, { id })
  const sessions = cart?.payment_collection?.payment_sessions ?? []
  return sessions.some(({ provider_id }) => !isOurProvider(provider_id))
}

const updateTaxStep = createStep(
  "first-data-update-tax-step",
  async (subject: TaxSubject, { container }) => {
    const { changes } = await reviewOpenTax(taxServicesOf(container), subject)
    await writeTax(container, subject, changes)
    return new StepResponse(changes, { subject, changes })
  },
  async (done, { container }) => {
    if (done) await writeTax(container, done.subject, reversed(done.changes))
  },
)

const updateTaxWorkflow = createWorkflow("first-data-update-tax", (subject: TaxSubject) => {
  acquireLockStep({ key: subject.id, timeout: 2, ttl: 10 })
  const changes = updateTaxStep(subject)
  when(
    "first-data-refresh-cart",
    { subject, changes },
    ({ subject, changes }) => subject.entity === "cart" && changes.length > 0,
  ).then(() => {
    refreshCartItemsWorkflow.runAsStep({ input: { cart_id: subject.id } })
  })
  releaseLockStep({ key: subject.id })
  return new WorkflowResponse(changes)
})

/** Gives a cart or an order the tax that it should have. It is locked only if that is another. */
export async function updateTax(
  container: MedusaContainer,
  subject: TaxSubject,
): Promise<TaxChange[]> {
  const { changes } = await reviewOpenTax(taxServicesOf(container), subject)
  if (!changes.length) return changes
  return (await updateTaxWorkflow(container).run({ input: subject })).result
}

/** The same, and throws if an address is incomplete. Says what changed, and whether the total did. */
export async function finishTax(
  container: MedusaContainer,
  subject: TaxSubject,
): Promise<{ changes: TaxChange[]; hasNewTotal: boolean }> {
  const services = taxServicesOf(container)
  const { changes, gap } = await reviewOpenTax(services, subject)
  if (gap) throw errors.quoteFailed(gap)
  if (!changes.length) return { changes, hasNewTotal: false }
  const shown = await readTotal(services, subject)
  const { result } = await updateTaxWorkflow(container).run({ input: subject })
  return { changes: result, hasNewTotal: !MathBN.eq(shown, await readTotal(services, subject)) }
}

/**
 * Call this before `createPaymentSessionsWorkflow` or `completeCartWorkflow` in a route of your own.
 * It throws `invalid_tax_address` for an incomplete address, and `total_changed` after it has
 * corrected the cart's tax. It leaves alone a cart that has another provider's session.
 */
export async function checkCartTax(container: MedusaContainer, id: string): Promise<void> {
  const { hasNewTotal } = await finishTax(container, { entity: "cart", id })
  if (hasNewTotal) throw errors.quoteFailed(TOTAL_CHANGED)
}
