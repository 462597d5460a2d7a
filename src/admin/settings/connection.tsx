import { SectionRow } from "@medusajs/dashboard/components"
import { PermissionGuard, useDate } from "@medusajs/dashboard/hooks"
import { Alert, Badge, Button, Heading, toast } from "@medusajs/ui"
import type { ReactNode } from "react"
import type { ConnectionTest } from "../../modules/first-data/settings/connection-tests"
import type { Environment } from "../../modules/first-data/settings/schema"
import type { AccountView } from "../../setup"
import { Facts } from "../components/facts"
import { Note, Section } from "../components/section"
import { Time } from "../components/time"
import { useTestConnection } from "../hooks/settings"
import { useText } from "../hooks/use-text"
import { environmentName } from "../lib/environment"
import type { Json } from "../lib/request"
import { EditButton } from "./edit-button"
import { hasOnlyClover } from "./fields"
import type { View } from "./settings-drawer"

const EXPIRY_WARNING_MS = 30 * 86_400_000

interface Props {
  view: View
  onEditEnvironment(): void
  onEditAccount(environment: Environment): void
}

export function ConnectionSection({ view, onEditEnvironment, onEditAccount }: Props): ReactNode {
  const t = useText()
  const { environment: current, card_gateway } = view.settings
  const onlyClover = hasOnlyClover(view)
  const accounts = Object.entries(onlyClover ? {} : view.accounts) as [
    Environment,
    Json<AccountView>,
  ][]
  const label = t("settings.label.environment")
  return (
    <Section
      title={t("connection.title")}
      description={t(onlyClover ? "connection.clover.limits" : "connection.about")}
      actions={<EditButton what={label} onClick={onEditEnvironment} />}
    >
      <SectionRow title={label} value={environmentName(t, current, card_gateway)} />
      <SectionRow
        title={t("settings.label.card_gateway")}
        value={t(`common.gateway.${card_gateway}`)}
      />
      {onlyClover && (
        <div className="px-6 py-3">
          <Button size="small" variant="transparent" onClick={() => onEditAccount(current)}>
            {t("connection.clover.addGlobalGateway")}
          </Button>
        </div>
      )}
      {accounts.map(([environment, account]) => (
        <Account
          key={environment}
          environment={environment}
          account={account}
          isCurrent={environment === current}
          onEdit={() => onEditAccount(environment)}
        />
      ))}
    </Section>
  )
}

interface AccountProps {
  environment: Environment
  account: Json<AccountView>
  isCurrent: boolean
  onEdit(): void
}

function Account({ environment, account, isCurrent, onEdit }: AccountProps): ReactNode {
  const t = useText()
  const test = useTestConnection(environment, "global_gateway")
  const { store_number, certificate, problem, last_test } = account
  const name = t(`common.environment.${environment}`)
  return (
    <div role="group" aria-label={name} className="flex flex-col gap-y-3 px-6 py-4">
      <div className="flex items-center gap-x-2">
        <Heading level="h3">{name}</Heading>
        {isCurrent && (
          <Badge size="2xsmall" color="blue">
            {t("connection.inUse")}
          </Badge>
        )}
        <div className="flex-1" />
        {certificate && !problem && <TestButton test={test} />}
        <EditButton what={name} onClick={onEdit} />
      </div>
      {store_number ? (
        <Facts
          className="grid-cols-2"
          facts={[
            [t("common.storeNumber"), store_number],
            [t("connection.subject"), certificate?.subject],
            [
              t("connection.fingerprint"),
              certificate && <span className="font-mono text-xs">{certificate.fingerprint}</span>,
            ],
            [t("connection.expiry"), certificate && <Expiry date={certificate.expires_at} />],
          ]}
        />
      ) : (
        <Note>{t("connection.notSetUp")}</Note>
      )}
      {problem && <Alert variant="error">{problem}</Alert>}
      <div role="status" className="empty:hidden">
        {last_test && !test.isPending && <TestResult test={last_test} />}
      </div>
    </div>
  )
}

export function TestButton({ test }: { test: ReturnType<typeof useTestConnection> }): ReactNode {
  const t = useText()
  const run = (): void => test.mutate(undefined, { onError: ({ message }) => toast.error(message) })
  return (
    <PermissionGuard permission="store:update">
      <Button size="small" variant="secondary" isLoading={test.isPending} onClick={run}>
        {t("connection.test")}
      </Button>
    </PermissionGuard>
  )
}

function Expiry({ date }: { date: string }): ReactNode {
  const t = useText()
  const { getFullDate } = useDate()
  const left = Date.parse(date) - Date.now()
  return (
    <span className="flex items-center gap-x-2">
      {getFullDate({ date })}
      {left < EXPIRY_WARNING_MS && (
        <Badge size="2xsmall" color={left < 0 ? "red" : "orange"}>
          {t(left < 0 ? "connection.expired" : "connection.expiresSoon")}
        </Badge>
      )}
    </span>
  )
}

function TestResult({ test }: { test: Json<ConnectionTest> }): ReactNode {
  const t = useText()
  const failure = t.or(`connection.failure.${test.reason}`, t("connection.failure.other"))
  return (
    <Alert variant={test.connected ? "success" : "error"}>
      <p className="flex flex-wrap justify-between gap-x-4">
        <span className="font-medium">{test.connected ? t("connection.connected") : failure}</span>
        <span className="text-ui-fg-subtle">
          <Time value={test.tested_at} />
        </span>
      </p>
      {test.connected && <Note>{t(test.reason ? "connection.noTax" : "connection.accepted")}</Note>}
      {!test.connected && <Note>{t.or(`connection.cure.${test.reason}`, test.message ?? "")}</Note>}
      {test.gateway_text && <Note>{t("common.gatewaySaid", { text: test.gateway_text })}</Note>}
    </Alert>
  )
}
