import { useState, type ReactNode } from "react"
import type { ChangeView } from "../../api/admin/first-data/settings/history/route"
import type { ChangedValue } from "../../modules/first-data/models/settings-change"
import { Loaded } from "../components/loaded"
import { Pager } from "../components/pager"
import { Note, Section } from "../components/section"
import { Time } from "../components/time"
import { useHistory } from "../hooks/settings"
import { useText } from "../hooks/use-text"
import type { Json } from "../lib/request"
import type { Environment } from "../../modules/first-data/settings/schema"
import { environmentName } from "../lib/environment"
import { FIELDS, type FieldName } from "./fields"
import { SettingValue } from "./setting-value"

const PAGE_SIZE = 5

function Changed({ field, from, to }: ChangedValue): ReactNode {
  const t = useText()
  if (field in FIELDS) {
    const name = field as FieldName
    return (
      <>
        {t(`settings.label.${name}`)}: <SettingValue name={name} value={from} /> →{" "}
        <SettingValue name={name} value={to} />
      </>
    )
  }
  const [root, environment, part] = field.split(".")
  if (root !== "accounts" && root !== "clover")
    return t("settings.history.edited", { what: t.or(`rules.${field}.label`, field) })
  const values = {
    environment: environmentName(
      t,
      environment as Environment,
      root === "clover" ? root : "global_gateway",
    ),
    from: String(from ?? t("common.none")),
    // The start of a fingerprint tells certificates apart.
    to: String(to).slice(0, 23),
  }
  const text = part as "certificate" | "merchant_id" | "private_token" | "store_number"
  return t(`settings.history.${text === "store_number" ? "store" : text}`, values)
}

function Change({ change }: { change: Json<ChangeView> }): ReactNode {
  return (
    <div className="txt-compact-small flex flex-col gap-y-1 wrap-anywhere">
      <p className="flex flex-wrap justify-between gap-x-4">
        <span className="font-medium">{change.actor_email ?? change.actor_id}</span>
        <span className="text-ui-fg-subtle">
          <Time value={change.created_at} />
        </span>
      </p>
      <ul className="text-ui-fg-subtle">
        {change.changes.map((changed) => (
          <li key={changed.field}>
            <Changed {...changed} />
          </li>
        ))}
      </ul>
    </div>
  )
}

export function HistorySection(): ReactNode {
  const t = useText()
  const [page, setPage] = useState(0)
  const query = useHistory(PAGE_SIZE, page * PAGE_SIZE)
  return (
    <Section title={t("settings.history.title")}>
      <Loaded query={query}>
        {({ history, count }) => (
          <>
            <div className="flex flex-col gap-y-4 px-6 py-4">
              {history.map((change) => (
                <Change key={change.version} change={change} />
              ))}
              {!history.length && <Note>{t("settings.history.empty")}</Note>}
            </div>
            <Pager count={count} pageSize={PAGE_SIZE} page={page} onChange={setPage} />
          </>
        )}
      </Loaded>
    </Section>
  )
}

/** What others have saved while a form was open. */
export function ChangesSince({ version }: { version: number }): ReactNode {
  const changes = useHistory(50).data?.history.filter((change) => change.version > version)
  return (
    <div className="bg-ui-bg-subtle flex flex-col gap-y-4 rounded-lg border p-3 empty:hidden">
      {changes?.map((change) => (
        <Change key={change.version} change={change} />
      ))}
    </div>
  )
}
