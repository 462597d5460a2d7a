import type { FirstDataService } from "../../../../modules/first-data/service"
import type { CertificateSummary } from "../../../../modules/first-data/settings/accounts"
import type { ConnectionTest } from "../../../../modules/first-data/settings/connection-tests"
import { ENVIRONMENTS } from "../../../../modules/first-data/settings/schema"
import type { Environment, Settings } from "../../../../modules/first-data/settings/schema"

export interface AccountView {
  store_number: string | null
  certificate: CertificateSummary | null
  /** Why the certificate cannot be used. */
  problem: string | null
  /** The latest test of this store number with this certificate. */
  last_test: ConnectionTest | null
}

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

export async function viewAccount(
  { accounts }: FirstDataService,
  environment: Environment,
  store_number: string | undefined,
): Promise<AccountView> {
  if (!store_number)
    return { store_number: null, certificate: null, problem: null, last_test: null }
  const id = { environment, store_number }
  const { certificate, problem } = await accounts.describe(id)
  const last_test =
    certificate && !problem ? await accounts.tests.latest(id, certificate.fingerprint) : null
  return { store_number, certificate, problem, last_test }
}
