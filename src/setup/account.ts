import { FirstDataService } from "../modules/first-data/service"
import type { CertificateSummary } from "../modules/first-data/settings/accounts"
import type { ConnectionTest } from "../modules/first-data/settings/connection-tests"
import type { Environment } from "../modules/first-data/settings/schema"

export interface AccountView {
  store_number: string | null
  certificate: CertificateSummary | null
  /** Why the certificate cannot be used. */
  problem: string | null
  /** The latest test of this store number with this certificate. */
  last_test: ConnectionTest | null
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

export interface CloverAccountView extends Pick<AccountView, "problem" | "last_test"> {
  merchant_id: string | null
  public_token: string | null
}

export async function viewCloverAccount(
  { accounts }: FirstDataService,
  environment: Environment,
  merchant_id: string | undefined,
): Promise<CloverAccountView> {
  if (!merchant_id) return { merchant_id: null, public_token: null, problem: null, last_test: null }
  return {
    merchant_id,
    ...(await accounts.clover.describe({ environment, store_number: merchant_id })),
  }
}
