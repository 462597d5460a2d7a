import type { AuthenticatedMedusaRequest } from "@medusajs/framework/http"
import { z } from "zod"
import { DAY_MS } from "../../../../../dates"
import type { HourVolume } from "../../../../../modules/first-data/ledger-search"
import type { Settings } from "../../../../../modules/first-data/settings/schema"
import { dollars, sumCents } from "../../../../../money"
import { servicesOf } from "../../../../../payments/medusa"
import { withFieldProblems } from "../../../../input/field-problems"

interface Total {
  count: number
  amount: string
}

/** New payments in the current environment and mode, so that tests never pass for takings. */
export interface VolumeView extends Pick<Settings, "environment" | "mode"> {
  /** Oldest first, up to today, with none left out. */
  days: { day: string; approved: Total; declined: Total }[]
}

/** Writes a time as the date, such as 2026-12-20, that it has in a time zone. */
const calendar = z
  .string()
  .default("UTC")
  .transform((timeZone, context) => {
    try {
      return new Intl.DateTimeFormat("sv", { timeZone })
    } catch {
      context.addIssue("Name a time zone, such as America/Chicago.")
      return z.NEVER
    }
  })

const querySchema = z.strictObject({
  days: z.coerce.number().int().min(1).max(366).default(30),
  time_zone: calendar,
})

export const GET = withFieldProblems<AuthenticatedMedusaRequest>(async (req, res) => {
  const { days: length, time_zone: dates } = querySchema.parse(req.query)
  const { settings, search } = servicesOf(req.scope).first_data
  const { environment, mode } = await settings.read()

  const since = new Date(Date.now() - (length + 1) * DAY_MS)
  const hours = await search.volume({ environment, mode }, since)
  const byDay = new Map<string, HourVolume[]>()
  for (const each of hours) {
    const day = dates.format(each.hour)
    byDay.set(day, [...(byDay.get(day) ?? []), each])
  }

  const today = Date.parse(dates.format(new Date()))
  const days = Array.from({ length }, (_, index) => {
    const day = new Date(today - (length - 1 - index) * DAY_MS).toISOString().slice(0, 10)
    const ofDay = byDay.get(day) ?? []
    return { day, approved: totalOf(ofDay, "approved"), declined: totalOf(ofDay, "declined") }
  })
  res.json({ environment, mode, days } satisfies VolumeView)
})

function totalOf(hours: HourVolume[], outcome: HourVolume["outcome"]): Total {
  const matching = hours.filter((each) => each.outcome === outcome)
  return {
    count: matching.reduce((sum, { count }) => sum + count, 0),
    amount: dollars(sumCents(matching.map((each) => each.cents))),
  }
}
