import {
  cardDestinationOf,
  destinationOf,
  hasOnlyClover,
} from "../modules/first-data/settings/store"
import { servicesOf } from "../payments/medusa"
import type { Gap, SetupContext, SetupStep, StepResult } from "./step"

function certificateGap({ account: { certificate, problem } }: SetupContext): Gap | null {
  if (!certificate) return "no_certificate"
  if (problem) return "unusable_certificate"
  return certificate.expires_at < new Date() ? "expired_certificate" : null
}

export const certificateStep: SetupStep = async (store) =>
  hasOnlyClover(store.settings) ? null : { gap: certificateGap(store) }

export const connectionStep: SetupStep = async (store) => {
  const { container, settings, account } = store
  if (hasOnlyClover(settings)) return null
  if (certificateGap(store)) return { gap: "needs_certificate" }
  if (account.last_test?.connected) return { gap: null }
  const { accounts } = servicesOf(container).first_data
  return {
    gap: account.last_test ? "test_failed" : "untested",
    changes: [{ kind: "test", make: () => accounts.test(destinationOf(settings)) }],
  }
}

/** The finding of a step whose provider calls the gateway. It is never done without an account. */
export function onceConnected(store: SetupContext, result: StepResult): StepResult {
  const isTheMerchants = result.gap && !result.changes
  if (isTheMerchants) return result
  if (certificateGap(store)) return { gap: "needs_certificate" }
  if (store.account.last_test?.connected) return result
  return { gap: "needs_connection", changes: result.changes }
}

export const cloverStep: SetupStep = async ({ container, settings, clover }) => {
  if (settings.card_gateway !== "clover") return null
  if (!clover.merchant_id) return { gap: "no_tokens" }
  if (clover.problem) return { gap: "unusable_tokens" }
  if (clover.last_test?.connected) return { gap: null }
  const { accounts } = servicesOf(container).first_data
  return {
    gap: clover.last_test ? "tokens_refused" : "tokens_untested",
    changes: [{ kind: "test", make: () => accounts.test(cardDestinationOf(settings)) }],
  }
}

/** A step only where the merchant has plans that no account of theirs can run. */
export const plansStep: SetupStep = async ({ container, settings }) => {
  const cannotRun =
    hasOnlyClover(settings) && (await servicesOf(container).first_data.plans.exist())
  return cannotRun ? { gap: "needs_global_gateway", page: "/products" } : null
}

/** The result of a step that offers cards, which may go to Clover. */
export function onceCardsWork(store: SetupContext, result: StepResult): StepResult {
  if (store.settings.card_gateway !== "clover") return onceConnected(store, result)
  return store.clover.last_test?.connected
    ? result
    : { gap: "needs_tokens", changes: result.changes }
}
