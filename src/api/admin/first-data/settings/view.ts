import type { FirstDataService } from "../../../../modules/first-data/service"
import { ENVIRONMENTS } from "../../../../modules/first-data/settings/schema"
import type { Environment, Settings } from "../../../../modules/first-data/settings/schema"
import { viewAccount, viewCloverAccount } from "../../../../setup"
import type { AccountView, CloverAccountView } from "../../../../setup"

export interface SettingsView {
  settings: Settings & { version: number }
  /** One for each environment that can be chosen. Never a key. */
  accounts: Partial<Record<Environment, AccountView>>
  clover: Partial<Record<Environment, CloverAccountView>>
  has_encryption_key: boolean
  config_problem: string | null
  version_warning: string | null
}

export async function viewSettings(service: FirstDataService): Promise<SettingsView> {
  const { store_numbers, merchant_ids, ...settings } = await service.settings.read()
  const accounts: SettingsView["accounts"] = {}
  for (const environment of ENVIRONMENTS.filter((each) => service.accounts.endpoint(each))) {
    accounts[environment] = await viewAccount(service, environment, store_numbers[environment])
  }
  const clover: SettingsView["clover"] = {}
  for (const environment of ENVIRONMENTS.filter((each) => service.accounts.clover.endpoint(each))) {
    clover[environment] = await viewCloverAccount(service, environment, merchant_ids[environment])
  }
  return {
    settings,
    accounts,
    clover,
    has_encryption_key: service.accounts.canSave,
    config_problem: service.configProblem,
    version_warning: service.versionWarning,
  }
}
