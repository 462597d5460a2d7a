import type { FirstDataService } from "../../../../modules/first-data/service"
import { ENVIRONMENTS } from "../../../../modules/first-data/settings/schema"
import type { Environment, Settings } from "../../../../modules/first-data/settings/schema"
import { viewAccount, type AccountView } from "../../../../setup"

export interface SettingsView {
  settings: Settings & { version: number }
  /** One for each environment that can be chosen. Never a key. */
  accounts: Partial<Record<Environment, AccountView>>
  has_encryption_key: boolean
  config_problem: string | null
  version_warning: string | null
}

export async function viewSettings(service: FirstDataService): Promise<SettingsView> {
  const { store_numbers, ...settings } = await service.settings.read()
  const accounts: SettingsView["accounts"] = {}
  for (const environment of ENVIRONMENTS.filter((each) => service.accounts.endpoint(each))) {
    accounts[environment] = await viewAccount(service, environment, store_numbers[environment])
  }
  return {
    settings,
    accounts,
    has_encryption_key: service.accounts.canSave,
    config_problem: service.configProblem,
    version_warning: service.versionWarning,
  }
}
