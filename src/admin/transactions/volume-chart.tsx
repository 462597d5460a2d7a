import { useDate } from "@medusajs/dashboard/hooks"
import { clx, Tooltip } from "@medusajs/ui"
import type { ReactNode } from "react"
import type { VolumeView } from "../../api/admin/first-data/transactions/volume/route"
import { Loaded } from "../components/loaded"
import { Note, Section } from "../components/section"
import { useVolume } from "../hooks/transactions"
import { useText } from "../hooks/use-text"
import { environmentName } from "../lib/environment"
import { centsOf, money } from "../lib/numbers"

type Day = VolumeView["days"][number]

const SERIES = [
  { outcome: "approved", color: "bg-ui-tag-blue-icon" },
  { outcome: "declined", color: "bg-ui-tag-red-icon" },
] as const

const heightOf = ({ approved, declined }: Day): number =>
  Number(approved.amount) + Number(declined.amount)

export function VolumeChart(): ReactNode {
  const t = useText()
  const query = useVolume()
  const { environment, mode, days } = query.data ?? {}
  const where = [
    environment && environmentName(t, environment),
    mode && mode !== "live" && `${t("settings.label.mode")}: ${t(`common.mode.${mode}`)}`,
  ]
  const about = [t("transactions.volume.about", { days: days?.length ?? 30 }), ...where]
  return (
    <Section title={t("transactions.volume.title")} description={about.filter(Boolean).join(" · ")}>
      <Loaded query={query}>
        {({ days }) => (
          <div className="flex flex-col gap-6 px-6 py-4 md:flex-row">
            <Totals days={days} />
            <Bars days={days} />
          </div>
        )}
      </Loaded>
    </Section>
  )
}

function Totals({ days }: { days: Day[] }): ReactNode {
  const t = useText()
  return (
    <dl className="flex shrink-0 gap-x-8 gap-y-3 md:w-44 md:flex-col">
      {SERIES.map(({ outcome, color }) => (
        <div key={outcome}>
          <dt className="txt-compact-small text-ui-fg-subtle flex items-center gap-x-2">
            <span className={clx("size-2 rounded-xs", color)} />
            {t(`transactions.volume.${outcome}`, {
              count: days.reduce((sum, day) => sum + day[outcome].count, 0),
            })}
          </dt>
          <dd className="h1-core tabular-nums">
            {money(days.reduce((sum, day) => sum + centsOf(day[outcome].amount), 0) / 100)}
          </dd>
        </div>
      ))}
    </dl>
  )
}

function Bars({ days }: { days: Day[] }): ReactNode {
  const t = useText()
  const { getFullDate } = useDate()
  const tallest = Math.max(...days.map(heightOf))
  // With a time, the date is read in the viewer's zone and not in UTC.
  const dateOf = (day?: Day): string => getFullDate({ date: `${day?.day}T00:00` })
  const wordsFor = (day: Day): string =>
    t("transactions.volume.day", {
      date: dateOf(day),
      approved: money(day.approved.amount),
      declined: money(day.declined.amount),
    })

  if (!tallest) {
    return (
      <div className="flex flex-1 items-center justify-center">
        <Note>{t("transactions.volume.empty")}</Note>
      </div>
    )
  }
  return (
    <div className="flex min-w-0 flex-1 flex-col gap-y-1">
      <div className="flex h-24 gap-x-1 border-b">
        {days.map((day) => (
          <Tooltip key={day.day} content={wordsFor(day)}>
            <div
              role="img"
              aria-label={wordsFor(day)}
              className="hover:bg-ui-bg-base-hover flex flex-1 flex-col-reverse"
            >
              {SERIES.filter(({ outcome }) => day[outcome].count).map(({ outcome, color }) => (
                <div
                  key={outcome}
                  className={clx("min-h-0.5 last:rounded-t-xs", color)}
                  style={{ height: `${(100 * Number(day[outcome].amount)) / tallest}%` }}
                />
              ))}
            </div>
          </Tooltip>
        ))}
      </div>
      <div aria-hidden className="txt-compact-xsmall text-ui-fg-subtle flex justify-between">
        <span>{dateOf(days[0])}</span>
        <span>{dateOf(days.at(-1))}</span>
      </div>
    </div>
  )
}
