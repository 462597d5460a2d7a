import type { Environment, Gateway } from "../../modules/first-data/settings/schema"
import { SectionRow } from "@medusajs/dashboard/components"
import type { ReactNode } from "react"
import { Section } from "../components/section"
import { useForm } from "../hooks/use-form"
import { useText } from "../hooks/use-text"
import { environmentName } from "../lib/environment"
import { EditButton } from "./edit-button"
import { fieldsOf, type FieldName, type Group, type GROUPS } from "./fields"
import { SettingInput, settingOf } from "./setting-input"
import { SettingValue } from "./setting-value"
import { SettingsDrawer, type View } from "./settings-drawer"

interface SectionProps {
  view: View
  group: (typeof GROUPS)[number]
  onEdit(): void
}

export function GroupSection({ view, group, onEdit }: SectionProps): ReactNode {
  const t = useText()
  const title = t(`settings.group.${group}`)
  if (!fieldsOf(group, view).length) return null
  return (
    <Section
      title={title}
      description={t(`settings.about.${group}`)}
      actions={<EditButton what={title} onClick={onEdit} />}
    >
      {fieldsOf(group, view).map((name) => (
        <SectionRow
          key={name}
          title={t(`settings.label.${name}`)}
          value={<SettingValue name={name} value={view.settings[name]} />}
        />
      ))}
    </Section>
  )
}

interface DrawerProps {
  view: View
  group: Group
  onClose(): void
}

export function GroupDrawer({ view, group, onClose }: DrawerProps): ReactNode {
  const t = useText()
  const form = useForm<Record<FieldName, unknown>>(view.settings)
  const edited = Object.keys(form.edits) as FieldName[]
  const change = (): object =>
    Object.fromEntries(edited.map((name) => [name, settingOf(t, name, form.edits[name])]))
  const environments = Object.keys({ ...view.accounts, ...view.clover }).map((value) => ({
    value,
    label: environmentName(t, value as Environment, form.values.card_gateway as Gateway),
  }))
  return (
    <SettingsDrawer
      title={t(`settings.group.${group}`)}
      view={view}
      form={form}
      change={change}
      onClose={onClose}
    >
      {fieldsOf(group, view).map((name) => (
        <SettingInput
          key={name}
          name={name}
          control={form.control(name)}
          offered={name === "environment" ? environments : undefined}
        />
      ))}
    </SettingsDrawer>
  )
}
