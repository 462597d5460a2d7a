import { SectionRow } from "@medusajs/dashboard/components"
import type { ReactNode } from "react"
import { Note, Section } from "../components/section"
import { useForm } from "../hooks/use-form"
import { useText } from "../hooks/use-text"
import { EditButton } from "../settings/edit-button"
import { contextOf } from "../settings/fields"
import { SettingsDrawer, type View } from "../settings/settings-drawer"
import { RuleFileEditor } from "./editor"
import { OwnFileLimits } from "./own-file-limits"
import { TryAddress } from "./try-address"

const PART_OF = { shipping_file: "shipping", fulltax: "tax" } as const

export function RuleFilesSection({ view, onEdit }: { view: View; onEdit(): void }): ReactNode {
  const t = useText()
  const title = t("rules.title")
  return (
    <Section
      title={title}
      description={t("rules.about")}
      actions={<EditButton what={title} onClick={onEdit} />}
    >
      {(["shipping_file", "fulltax"] as const).map((file) => {
        const text = view.settings[file]
        const count = text.split("\n").filter((line) => line.trim()).length
        const source = view.settings[`${PART_OF[file]}_source`]
        const isSkipped = view.settings.skipped_setup.includes(PART_OF[file])
        const value = (
          <div className="flex flex-col gap-y-1">
            <Note>{count ? t("rules.lines", { count }) : t("common.none")}</Note>
            <Note>
              {t(isSkipped ? `checklist.skipped.${PART_OF[file]}` : `rules.source.${source}`)}
            </Note>
            {source === "rule_files" && !isSkipped && (
              <OwnFileLimits file={file} text={text} context={contextOf(view)} />
            )}
          </div>
        )
        return <SectionRow key={file} title={t(`rules.${file}.label`)} value={value} />
      })}
    </Section>
  )
}

export function RuleFilesDrawer({ view, onClose }: { view: View; onClose(): void }): ReactNode {
  const t = useText()
  const { shipping_file, fulltax } = view.settings
  const form = useForm({ shipping_file, fulltax })
  const context = contextOf(view)
  return (
    <SettingsDrawer
      view={view}
      form={form}
      onClose={onClose}
      title={t("rules.title")}
      change={() => form.edits}
      aside={<TryAddress files={form.values} view={view} />}
    >
      <RuleFileEditor
        file="shipping_file"
        minRows={10}
        context={context}
        {...form.control("shipping_file")}
      />
      <RuleFileEditor file="fulltax" minRows={2} context={context} {...form.control("fulltax")} />
      {view.settings.tax_source === "rule_files" && (
        <OwnFileLimits file="fulltax" text={form.values.fulltax} context={context} />
      )}
    </SettingsDrawer>
  )
}
