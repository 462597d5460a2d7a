import { updateRegionsWorkflow } from "@medusajs/medusa/core-flows"
import { destinationOf } from "../../../../modules/first-data/settings/store"
import { readAll } from "../../../../framework"
import { servicesOf } from "../../../../payments/medusa"
import { PROVIDER_IDS } from "../../../../payments/rules"
import { namesOf, type Step } from "./step"

export const certificateStep: Step = async ({ account: { certificate, problem } }) => {
  if (!certificate) return { gap: "no_certificate" }
  if (problem) return { gap: "unusable_certificate" }
  return { gap: certificate.expires_at < new Date() ? "expired_certificate" : null }
}

export const connectionStep: Step = async ({ container, account }) => {
  if (!account.certificate || account.problem) return { gap: "needs_certificate" }
  if (account.last_test?.connected) return { gap: null }
  const { accounts, settings } = servicesOf(container).first_data
  return {
    gap: account.last_test ? "test_failed" : "untested",
    fix: async () => accounts.test(destinationOf(await settings.read())),
  }
}

interface Region {
  id: string
  name: string
  payment_providers: ({ id: string; is_enabled: boolean } | null)[]
}

export const regionStep: Step = async ({ container, account }) => {
  const fields = ["id", "name", "payment_providers.id", "payment_providers.is_enabled"]
  const regions = await readAll<Region>(servicesOf(container), "region", fields, {
    currency_code: "usd",
  })
  const providersOf = (region: Region): string[] =>
    region.payment_providers.flatMap((provider) => (provider?.is_enabled ? provider.id : []))
  const enabled = regions.filter((region) => providersOf(region).includes(PROVIDER_IDS.card))

  if (enabled.length) return { gap: null, names: namesOf(enabled) }
  if (!regions.length) return { gap: "no_dollar_region" }
  if (!account.last_test?.connected) return { gap: "needs_connection" }
  return {
    gap: "not_in_region",
    names: namesOf(regions),
    async fix() {
      for (const region of regions) {
        const update = { payment_providers: [...providersOf(region), PROVIDER_IDS.card] }
        await updateRegionsWorkflow(container).run({
          input: { selector: { id: region.id }, update },
        })
      }
    },
  }
}
