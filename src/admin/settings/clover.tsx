import { Alert, Badge, Heading } from "@medusajs/ui"
import type { ReactNode } from "react"
import type { Environment } from "../../modules/first-data/settings/schema"
import { Facts } from "../components/facts"
import { TextField } from "../components/inputs"
import { Note, Section } from "../components/section"
import { useTestConnection } from "../hooks/settings"
import { useForm } from "../hooks/use-form"
import { useText } from "../hooks/use-text"
import { environmentName } from "../lib/environment"
import { TestButton } from "./connection"
import { EditButton } from "./edit-button"
import { SettingsDrawer, type View } from "./settings-drawer"

interface Props {
  view: View
  environment: Environment
}

function useAccountName(environment: Environment): string {
  const t = useText()
  return t("connection.clover.account", { environment: environmentName(t, environment, "clover") })
}

export function CloverSection({
  view,
  onEdit,
}: {
  view: View
  onEdit(environment: Environment): void
}): ReactNode {
  const t = useText()
  return (
    <Section title={t("connection.clover.title")} description={t("connection.clover.about")}>
      {(Object.keys(view.clover) as Environment[]).map((environment) => (
        <CloverAccount
          key={environment}
          view={view}
          environment={environment}
          onEdit={() => onEdit(environment)}
        />
      ))}
    </Section>
  )
}

function CloverAccount({ view, environment, onEdit }: Props & { onEdit(): void }): ReactNode {
  const t = useText()
  const name = useAccountName(environment)
  const test = useTestConnection(environment, "clover")
  const { merchant_id, public_token, problem, last_test } = view.clover[environment] ?? {}
  const isInUse =
    view.settings.card_gateway === "clover" && view.settings.environment === environment
  return (
    <div role="group" aria-label={name} className="flex flex-col gap-y-3 px-6 py-4">
      <div className="flex items-center gap-x-2">
        <Heading level="h3">{name}</Heading>
        {isInUse && (
          <Badge size="2xsmall" color="blue">
            {t("connection.inUse")}
          </Badge>
        )}
        <div className="flex-1" />
        {public_token && <TestButton test={test} />}
        <EditButton what={name} onClick={onEdit} />
      </div>
      {merchant_id ? (
        <Facts
          className="grid-cols-2"
          facts={[
            [t("common.merchantId"), merchant_id],
            [t("connection.clover.publicToken"), public_token],
          ]}
        />
      ) : (
        <Note>{t("connection.notSetUp")}</Note>
      )}
      {problem && <Alert variant="error">{problem}</Alert>}
      <div role="status" className="empty:hidden">
        {last_test && !test.isPending && (
          <Alert variant={last_test.connected ? "success" : "error"}>
            {last_test.message ?? t("connection.clover.accepted")}
          </Alert>
        )}
      </div>
    </div>
  )
}

export function CloverDrawer({
  view,
  environment,
  onClose,
}: Props & { onClose(): void }): ReactNode {
  const t = useText()
  const saved = view.clover[environment]
  const form = useForm({
    merchant_id: saved?.merchant_id ?? "",
    public_token: saved?.public_token ?? "",
    private_token: "",
  })
  const private_token = form.values.private_token.trim() || undefined
  const change = (): object => ({ clover: { [environment]: { ...form.values, private_token } } })
  return (
    <SettingsDrawer
      title={useAccountName(environment)}
      view={view}
      form={form}
      change={change}
      onClose={onClose}
    >
      {!view.has_encryption_key && (
        <Alert variant="warning">{t("connection.noEncryptionKey")}</Alert>
      )}
      <Note>{t("connection.clover.where")}</Note>
      <TextField
        label={t("common.merchantId")}
        autoComplete="off"
        {...form.control("merchant_id")}
      />
      <TextField
        label={t("connection.clover.publicToken")}
        autoComplete="off"
        {...form.control("public_token")}
      />
      <TextField
        type="password"
        autoComplete="new-password"
        label={t("connection.clover.privateToken")}
        hint={t(saved?.public_token ? "connection.clover.keep" : "connection.clover.privateHint")}
        {...form.control("private_token")}
      />
    </SettingsDrawer>
  )
}
