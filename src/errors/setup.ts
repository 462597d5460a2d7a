import { invalid, notAllowed, notSetUp } from "./define"

const sealedUnderOtherKey = (what: string, keyId: string): string =>
  `The saved ${what} was sealed under an encryption key that this server does not have (key id ${keyId}). Put that key in the encryptionKey or previousEncryptionKeys option, or enter the ${what} again. Nothing has been deleted.`

export const SETUP_ERRORS = {
  checksNotSetUp: notSetUp(
    "not_configured",
    "This store cannot take checks until its trading name and phone are set under Settings → First Data.",
  ),
  providerNotEnabled: notSetUp(
    "provider_not_enabled",
    (providerId: string) => `${providerId} is not enabled in the order's region.`,
  ),
  httpsRequired: notSetUp(
    "https_required",
    "Card and bank details are accepted over HTTPS only. If a proxy ends TLS, it must send X-Forwarded-Proto.",
  ),
  simulatorMissing: notSetUp(
    "not_configured",
    "This needs the simulator, which the options of withFirstData() no longer name.",
  ),
  certificateMissing: notSetUp(
    "not_configured",
    (store: string, environment: string) =>
      `There is no certificate for store ${store} (${environment}). Add it under Settings → First Data.`,
  ),
  pemOptionDamaged: notSetUp(
    "certificate_damaged",
    (cause: string) => `The pem option cannot be used. ${cause}`,
  ),
  storeNumberMissing: notSetUp(
    "not_configured",
    (environment: string) =>
      `First Data has no store number for ${environment}. Add it, with its certificate, under Settings → First Data.`,
  ),
  cloverNotSetUp: notSetUp(
    "not_configured",
    (environment: string) =>
      `Clover has no merchant id and tokens for ${environment === "staging" ? "the sandbox" : environment}. Add them under Settings → First Data.`,
  ),
  cloverHasNoTestMode: notSetUp(
    "not_configured",
    "Clover has no test modes, and would really charge the card. Set the mode to live, and use Clover's sandbox to test.",
  ),
  needsGlobalGateway: notSetUp(
    "needs_global_gateway",
    "Checks, plans, swipes, Forced Tickets and Level 2 need a Global Gateway account, and this store has only Clover.",
  ),
  notMigrated: notSetUp(
    "not_migrated",
    "First Data's tables are missing. Run `npx medusa db:migrate`.",
  ),
  encryptionKeyMissing: notSetUp(
    "encryption_key_missing",
    (what: string) =>
      `A ${what} cannot be saved without an encryption key. Set the encryptionKey option of withFirstData() and restart Medusa.`,
  ),
  sealBroken: notSetUp(
    "certificate_damaged",
    (what: string) => `The saved ${what} has been altered in the database. Enter it again.`,
  ),
  testFailed: notAllowed(
    "test_failed",
    (cause: string) => `The connection test failed, so nothing was created. ${cause}`,
  ),
  encryptionKeyWrong: notSetUp("encryption_key_wrong", sealedUnderOtherKey),
  sealedWithNoKeySet: notSetUp("encryption_key_missing", sealedUnderOtherKey),
  noCarrier: invalid(
    "no_carrier",
    "This shipping option names no carrier. Choose one of the carriers under Settings → First Data as its fulfillment option.",
  ),
  staleSettings: Object.assign(
    notAllowed(
      "stale_settings",
      "Someone else changed the settings while you were editing. Nothing was saved: review their changes and save again.",
    ),
    { status: 409 },
  ),
}
