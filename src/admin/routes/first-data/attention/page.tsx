import { defineRouteConfig } from "@medusajs/admin-sdk"
import { PermissionGuard } from "@medusajs/dashboard/hooks"
import { CheckCircle } from "@medusajs/icons"
import { Button, Tabs, toast } from "@medusajs/ui"
import { useState, type ReactNode } from "react"
import { useSearchParams } from "react-router-dom"
import { AttentionEntry } from "../../../attention/entry"
import { breadcrumb } from "../../../components/breadcrumb"
import { Empty } from "../../../components/empty"
import { Loaded } from "../../../components/loaded"
import { Pager } from "../../../components/pager"
import { Section } from "../../../components/section"
import { TO_ANSWER, useAttention, useCheckNow, type Entry } from "../../../hooks/attention"
import { useText } from "../../../hooks/use-text"
import { TextLink } from "../../../subscriptions/words"

const PAGE_SIZE = 20
const STATUSES: Entry["status"][] = ["open", "settled", "dismissed"]

function Entries({ status, group }: { status: Entry["status"]; group?: string }): ReactNode {
  const t = useText()
  const [page, setPage] = useState(0)
  const query = useAttention({ status, group, limit: PAGE_SIZE, offset: page * PAGE_SIZE })
  return (
    <Loaded query={query}>
      {({ entries, count }) => (
        <>
          {entries.map((entry) => (
            <AttentionEntry key={entry.id} entry={entry} />
          ))}
          {!count && (
            <Empty
              icon={<CheckCircle className="text-ui-fg-subtle" />}
              title={t(`attention.empty.${status}`)}
              message={t("attention.emptyText")}
            />
          )}
          <Pager count={count} pageSize={PAGE_SIZE} page={page} onChange={setPage} />
        </>
      )}
    </Loaded>
  )
}

function CheckNow(): ReactNode {
  const t = useText()
  const check = useCheckNow()
  const run = (): void =>
    check.mutate(undefined, {
      onSuccess: () => toast.success(t("attention.checked")),
      onError: ({ message }) => toast.error(message),
    })
  return (
    <PermissionGuard permissions={TO_ANSWER} requireAll>
      <Button size="small" variant="secondary" isLoading={check.isPending} onClick={run}>
        {t("attention.checkNow")}
      </Button>
    </PermissionGuard>
  )
}

export default function AttentionPage(): ReactNode {
  const t = useText()
  const group = useSearchParams()[0].get("group") ?? undefined
  const back = <TextLink to="/first-data/attention">{t("attention.group.back")}</TextLink>
  return (
    <Section
      level="h1"
      title={t("attention.title")}
      description={t(group ? "attention.group.about" : "attention.about")}
      actions={group ? back : <CheckNow />}
    >
      <Tabs key={group} defaultValue="open">
        <Tabs.List className="border-b px-6 py-3">
          {STATUSES.map((status) => (
            <Tabs.Trigger key={status} value={status}>
              {t(`attention.status.${status}`)}
            </Tabs.Trigger>
          ))}
        </Tabs.List>
        {STATUSES.map((status) => (
          <Tabs.Content key={status} value={status} className="divide-y">
            <Entries status={status} group={group} />
          </Tabs.Content>
        ))}
      </Tabs>
    </Section>
  )
}

export const config = defineRouteConfig({
  label: "attention.title",
  translationNs: "firstData",
  rank: 2,
  permissions: "payment:read",
})

export const handle = breadcrumb("attention.title")
