import { addDays } from "../../dates"
import type { Coverage, ReportAccount } from "../../modules/first-data/models/report"
import { reconciledThrough, TOLERANCE_MS, type Comparison } from "../../report"
import type { Services } from "../medusa"

/** A file does not say what period was asked for. It is taken to begin with a quiet long weekend. */
const QUIET_DAYS = 3

/** The whole days that a file stands for: those on which the ledger has no call beyond its rows. */
export async function coverageOf(
  { first_data }: Services,
  account: ReportAccount,
  { reading, summary }: Comparison,
  isReviewed: boolean,
): Promise<Coverage> {
  const { clock, period, daysHeldBack } = reading
  const { from_day, to_day } = summary.range
  const open = summary.problems.filter(({ kind }) => !isReviewed || kind === "not_applied")
  // Nobody knows the day of a row that cannot be read.
  const isDated = reading.settingOf("dates") && !open.some(({ kind }) => kind === "unreadable")
  if (!from_day || !to_day || !isDated) return { first_day: null, last_day: null, open_days: [] }

  const [from, to] = [new Date(period.from - TOLERANCE_MS), new Date(period.to + TOLERANCE_MS)]
  const { before, after } = await first_data.extract.neighbours(account, from, to)
  const dayInFile = (time: Date): string => clock.dayAt(time.getTime())
  const earliest = before
    ? [addDays(dayInFile(before), 1), addDays(from_day, -QUIET_DAYS)]
    : [from_day]
  const isLastDayOver = dayInFile(after ?? new Date()) > to_day

  return {
    first_day: earliest.sort().at(-1) ?? from_day,
    last_day: isLastDayOver ? to_day : addDays(to_day, -1),
    open_days: [...new Set([...daysHeldBack, ...open.flatMap(({ day }) => day ?? [])])],
  }
}

/** For the store that payments now go to, unless another is named. */
export async function readReconciledThrough(
  { first_data }: Services,
  named?: ReportAccount,
): Promise<string | null> {
  const { environment, store_numbers } = await first_data.settings.read()
  const account = named ?? { environment, store_number: store_numbers[environment] ?? "" }
  return reconciledThrough(await first_data.reports.coverage(account))
}
