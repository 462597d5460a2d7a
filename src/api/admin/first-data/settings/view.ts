import type { FirstDataService } from "../../../../modules/first-data/service"
import type { CertificateSummary } from "../../../../modules/first-data/settings/accounts"
import { ENVIRONMENTS } from "../../../../modules/first-data/settings/schema"
import type { Environment, Settings } from "../../../../modules/first-data/settings/schema"

export interface AccountView {
  store_number: string | null
  certificate: CertificateSummary | null
  /** Why the certificate cannot be used. */
  problem: string | null
}

export interface SettingsView {
  settings: Settings & { version: number }
  /** One for each environment that can be chosen. Never a key. */
  accounts: Partial<Record<Environment, AccountView>>
  has_encryption_key: boolean
  config_problem: string | null
}

export async function viewSettings(service: FirstDataService): Promise<SettingsView> {
  const { store_numbers, ...settings } = await service.settings.read()
  const accounts: SettingsView["accounts"] = {}
  for (const environment of ENVIRONMENTS.filter((each) => service.accounts.endpoint(each))) {
    const store_number = store_numbers[environment]
    accounts[environment] = store_number
      ? { store_number, ...(await service.accounts.describe({ environment, store_number })) }
      : { store_number: null, certificate: null, problem: null }
  }
  return {
    settings,
    accounts,
    has_encryption_key: service.accounts.canSave,
    config_problem: service.configProblem,
  }
}
