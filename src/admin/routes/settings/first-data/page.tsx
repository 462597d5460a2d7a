import { defineRouteConfig } from "@medusajs/admin-sdk"
import { Alert } from "@medusajs/ui"
import { useState, type ReactNode } from "react"
import type { Environment } from "../../../../modules/first-data/settings/schema"
import { breadcrumb } from "../../../components/breadcrumb"
import { Loaded } from "../../../components/loaded"
import { Section } from "../../../components/section"
import { TestBanner } from "../../../components/test-banner"
import { useSettings } from "../../../hooks/settings"
import { useText } from "../../../hooks/use-text"
import { RuleFilesDrawer, RuleFilesSection } from "../../../rule-files/rule-files"
import { AccountDrawer } from "../../../settings/account-drawer"
import { ChecklistSection } from "../../../settings/checklist"
import { CloverDrawer, CloverSection } from "../../../settings/clover"
import { ConnectionSection } from "../../../settings/connection"
import { GROUPS, type Group } from "../../../settings/fields"
import { GroupDrawer, GroupSection } from "../../../settings/group"
import { HistorySection } from "../../../settings/history"
import { Notices } from "../../../settings/notices"
import type { View } from "../../../settings/settings-drawer"

function Settings({ view }: { view: View }): ReactNode {
  const t = useText()
  const [group, editGroup] = useState<Group | null>(null)
  const [environment, editAccount] = useState<Environment | null>(null)
  const [cloverEnvironment, editClover] = useState<Environment | null>(null)
  const [areRulesOpen, editRules] = useState(false)
  const editors = {
    account: () => editAccount(view.settings.environment),
    clover: () => editClover(view.settings.environment),
    carriers: () => editGroup("shipping"),
    checks: () => editGroup("checks"),
    tax: () => editGroup("tax"),
    rules: () => editRules(true),
  }
  return (
    <>
      <Notices />
      {view.config_problem && <Alert variant="error">{view.config_problem}</Alert>}
      {view.version_warning && <Alert variant="warning">{view.version_warning}</Alert>}
      {!view.has_encryption_key && <Alert>{t("connection.noEncryptionKey")}</Alert>}
      <TestBanner where={{ ...view.settings, gateway: view.settings.card_gateway }} about="store" />
      <div className="grid items-start gap-3 xl:grid-cols-[minmax(0,1fr)_400px] xl:grid-rows-[auto_1fr]">
        <div className="xl:col-start-2">
          <ChecklistSection view={view} onEdit={(editor) => editors[editor]()} />
        </div>
        <div className="flex flex-col gap-y-3 xl:col-start-1 xl:row-span-2 xl:row-start-1">
          <ConnectionSection
            view={view}
            onEditEnvironment={() => editGroup("environment")}
            onEditAccount={editAccount}
          />
          <CloverSection view={view} onEdit={editClover} />
          {GROUPS.map((each) => (
            <GroupSection key={each} view={view} group={each} onEdit={() => editGroup(each)} />
          ))}
          <RuleFilesSection view={view} onEdit={() => editRules(true)} />
        </div>
        <HistorySection />
      </div>
      {group && <GroupDrawer view={view} group={group} onClose={() => editGroup(null)} />}
      {environment && (
        <AccountDrawer view={view} environment={environment} onClose={() => editAccount(null)} />
      )}
      {cloverEnvironment && (
        <CloverDrawer
          view={view}
          environment={cloverEnvironment}
          onClose={() => editClover(null)}
        />
      )}
      {areRulesOpen && <RuleFilesDrawer view={view} onClose={() => editRules(false)} />}
    </>
  )
}

export default function SettingsPage(): ReactNode {
  const t = useText()
  const query = useSettings()
  return (
    <div className="flex flex-col gap-y-3">
      <Section level="h1" title={t("common.name")} description={t("settings.intro")} />
      <Loaded query={query}>{(view) => <Settings view={view} />}</Loaded>
    </div>
  )
}

export const config = defineRouteConfig({
  label: "common.name",
  translationNs: "firstData",
  permissions: "store:read",
})

export const handle = breadcrumb("common.name")
