import { destinationOf } from "../modules/first-data/settings/store"
import { servicesOf } from "../payments/medusa"
import type { Gap, SetupContext, SetupStep, StepResult } from "./step"

function certificateGap({ account: { certificate, problem } }: SetupContext): Gap | null {
  if (!certificate) return "no_certificate"
  if (problem) return "unusable_certificate"
  return certificate.expires_at < new Date() ? "expired_certificate" : null
}

export const certificateStep: SetupStep = async (store) => ({ gap: certificateGap(store) })

export const connectionStep: SetupStep = async (store) => {
  const { container, settings, account } = store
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
