import { XMarkMini } from "@medusajs/icons"
import { Alert, IconButton, Textarea } from "@medusajs/ui"
import type { ReactNode } from "react"
import type { Environment } from "../../modules/first-data/settings/schema"
import { Field } from "../components/field"
import { TextField } from "../components/inputs"
import { UploadButton } from "../components/upload-button"
import { useForm } from "../hooks/use-form"
import { useText } from "../hooks/use-text"
import { SettingsDrawer, type View } from "./settings-drawer"

interface Props {
  view: View
  environment: Environment
  onClose(): void
}

export function AccountDrawer({ view, environment, onClose }: Props): ReactNode {
  const t = useText()
  const account = view.accounts[environment]
  const form = useForm({
    store_number: account?.store_number ?? "",
    certificate: { fileName: "", content: "" },
    passphrase: "",
  })
  const { store_number, passphrase } = form.values
  const { value, onChange, problems } = form.control("certificate")
  const certificate = value.content.trim() ? value.content : undefined
  const change = (): object => ({
    accounts: { [environment]: { store_number, certificate, passphrase } },
  })
  const title = t("connection.form.title", { environment: t(`common.environment.${environment}`) })
  const hint = t(account?.certificate ? "connection.form.keep" : "connection.form.certificateHint")

  return (
    <SettingsDrawer title={title} view={view} form={form} change={change} onClose={onClose}>
      {!view.has_encryption_key && (
        <Alert variant="warning">{t("connection.noEncryptionKey")}</Alert>
      )}
      <TextField
        label={t("common.storeNumber")}
        autoComplete="off"
        {...form.control("store_number")}
      />
      <Field label={t("connection.form.certificate")} hint={hint} problems={problems}>
        {(input) => (
          <>
            {value.fileName ? (
              <div className="txt-compact-small bg-ui-bg-field flex items-center justify-between rounded-md border py-1 pl-2 pr-1">
                {value.fileName}
                <IconButton
                  type="button"
                  size="small"
                  variant="transparent"
                  aria-label={t("connection.form.removeFile")}
                  onClick={() => onChange({ fileName: "", content: "" })}
                >
                  <XMarkMini />
                </IconButton>
              </div>
            ) : (
              <Textarea
                {...input}
                rows={9}
                className="font-mono text-xs"
                placeholder={t("connection.form.paste")}
                // A browser's spelling service would be sent the key.
                spellCheck={false}
                autoComplete="off"
                value={value.content}
                onChange={({ target }) => onChange({ fileName: "", content: target.value })}
              />
            )}
            <UploadButton
              label={t("connection.form.upload")}
              maxKilobytes={64}
              onUpload={({ name, base64 }) => onChange({ fileName: name, content: base64 })}
            />
          </>
        )}
      </Field>
      <TextField
        type="password"
        autoComplete="new-password"
        label={t("connection.form.passphrase")}
        hint={t("connection.form.passphraseHint")}
        {...form.control("passphrase")}
      />
    </SettingsDrawer>
  )
}
