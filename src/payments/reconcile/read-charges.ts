import type { Span } from "../../dates"
import { errors } from "../../errors"
import type { ReportAccount } from "../../modules/first-data/models/report"
import type { LedgerRow } from "../../modules/first-data/reports/ledger-extract"
import { ENVIRONMENTS } from "../../modules/first-data/settings/schema"
import { destinationOf } from "../../modules/first-data/settings/store"
import { addTo, storeKey, Tally, type OnProgress, type ReportFile } from "../../report"
import type { Services } from "../medusa"

const CHARGES_PER_READ = 1000
/** A store number has six to ten digits. Anything longer could be a card's. */
const STORE_NUMBER = /^\d{1,10}$/

export interface AccountCharges {
  account: ReportAccount
  /** Whether the file shows that it is this account's, by its Store ID or by its orders. */
  isProven: boolean
  charges: Map<string, LedgerRow[]>
}

/** Finds whose file it is, and reads the charges that it names or that had a call in its time. */
export async function readAccountCharges(
  services: Services,
  file: ReportFile,
  period: Span,
  progress?: OnProgress,
): Promise<AccountCharges> {
  const { extract } = services.first_data
  const byAccount = new Map<string, Map<string, LedgerRow[]>>()
  const chargesOf = ({ environment, store_number }: ReportAccount): Map<string, LedgerRow[]> => {
    const key = `${environment} ${store_number}`
    if (!byAccount.has(key)) byAccount.set(key, new Map())
    return byAccount.get(key) as Map<string, LedgerRow[]>
  }
  const stores = new Set(file.rows.map(({ store }) => store).filter(Boolean))
  const fits = ({ store_number }: ReportAccount): boolean =>
    !stores.size || stores.has(storeKey(store_number))
  const seen = new Tally()
  const load = async (ids: string[]): Promise<void> => {
    for (let at = 0; at < ids.length; at += CHARGES_PER_READ) {
      for (const row of (await extract.ofCharges(ids.slice(at, at + CHARGES_PER_READ))).filter(
        fits,
      )) {
        addTo(chargesOf(row), row.gateway_order_id.toLowerCase(), row)
        seen.add(`${row.environment} ${row.store_number}`)
      }
      progress?.("loading", at, ids.length)
    }
  }

  await load([...new Set(file.rows.map(({ order }) => order))])
  const [environment, store_number] = (seen.leader ?? [...seen.keys()][0])?.split(" ") ?? []
  const account = store_number
    ? ({ environment, store_number } as ReportAccount)
    : await configuredAccount(services, fits, [...stores])
  const charges = chargesOf(account)
  const [from, to] = [new Date(period.from), new Date(period.to)]
  const inPeriod = file.rows.length ? await extract.chargesIn(account, from, to) : []
  await load(inPeriod.filter((id) => !charges.has(id.toLowerCase())))
  return { account, charges, isProven: stores.size > 0 || store_number !== undefined }
}

async function configuredAccount(
  { first_data }: Services,
  fits: (account: ReportAccount) => boolean,
  named: string[],
): Promise<ReportAccount> {
  const settings = await first_data.settings.read()
  const account = [settings.environment, ...ENVIRONMENTS]
    .map((environment) => ({
      environment,
      store_number: settings.store_numbers[environment] ?? "",
    }))
    .find((each) => each.store_number && fits(each))
  if (account) return account
  const theirs = named.find((each) => STORE_NUMBER.test(each))
  throw errors.reportOfOtherStore(
    theirs ? `store ${theirs}` : "another store",
    destinationOf(settings).store_number,
  )
}
