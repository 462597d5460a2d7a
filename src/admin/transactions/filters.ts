import { useDataTableDateFilters } from "@medusajs/dashboard/hooks"
import type { DataTableFilter } from "@medusajs/ui"
import { useEffect, useMemo } from "react"
import { useSearchParams } from "react-router-dom"
import { useText } from "../hooks/use-text"
import { en } from "../i18n"
import { environmentName } from "../lib/environment"
import type { Query } from "../lib/request"

// These two are badges of approved rows, and no outcomes of the ledger.
const { submitted: _submitted, returned: _returned, ...outcomes } = en.transactions.outcome

const KINDS = [
  {
    id: "outcome",
    label: "transactions.fact.outcome",
    texts: "transactions.outcome",
    values: outcomes,
  },
  {
    id: "operation",
    label: "transactions.fact.operation",
    texts: "transactions.operation",
    values: en.transactions.operation,
  },
  {
    id: "method",
    label: "transactions.fact.tender",
    texts: "transactions.method",
    values: en.transactions.method,
  },
  {
    id: "environment",
    label: "settings.label.environment",
    texts: "common.environment",
    values: en.common.environment,
  },
] as const

export function useFilters(): DataTableFilter[] {
  const t = useText()
  const dates = useDataTableDateFilters()
  return useMemo(() => {
    const kinds = KINDS.map(({ id, label, texts, values }) => ({
      id,
      type: "multiselect" as const,
      label: t(label),
      options: Object.keys(values).map((value) => ({
        value,
        label: value === "staging" ? environmentName(t, value) : t.or(`${texts}.${value}`, value),
      })),
    }))
    return [...kinds, ...dates.filter(({ id }) => id === "created_at")]
  }, [t, dates])
}

/** Medusa's table keeps each filter in the address as JSON. One typed by hand is plain text. */
function parse(text: string | null): unknown {
  try {
    return JSON.parse(text ?? "null")
  } catch {
    return text
  }
}

/** The picker gives the start of the range's last day. */
function dayAfter(time: string): string {
  const date = new Date(time)
  date.setHours(24, 0, 0, 0)
  return date.toJSON()
}

/** A whole card number is cut to its last four, before it can reach the server's request log. */
function useSearch(): string | undefined {
  const [params, setParams] = useSearchParams()
  const typed = params.get("q") ?? undefined
  const q = typed?.replace(/^\s*(?:\d[ -]?){9,15}(\d{4})\s*$/, "$1")
  useEffect(() => {
    if (q && q !== typed) setParams({ ...Object.fromEntries(params), q }, { replace: true })
  }, [q, typed, params, setParams])
  return q
}

/** The table's search and filters, as the routes take them. */
export function useFilterQuery(): Query {
  const [params] = useSearchParams()
  const q = useSearch()
  const kinds = KINDS.map(({ id }) => [id, parse(params.get(id)) ?? undefined])
  const range = (parse(params.get("created_at")) ?? {}) as { $gte?: string; $lte?: string }
  return {
    ...Object.fromEntries(kinds),
    q,
    created_from: range.$gte || undefined,
    created_before: range.$lte ? dayAfter(range.$lte) : undefined,
  }
}
