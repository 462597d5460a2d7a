import type { ReactNode } from "react"
import { useText } from "../hooks/use-text"
import { environmentName } from "../lib/environment"
import { money } from "../lib/numbers"
import type { TypedCarrier } from "./carriers-field"
import { FIELDS, type FieldName } from "./fields"
import { RecordNames } from "./records"

/** A setting's value in words. */
export function SettingValue({ name, value }: { name: FieldName; value: unknown }): ReactNode {
  const t = useText()
  const field = FIELDS[name]
  const list = [value ?? []].flat()
  if (value === "" || !list.length) return t("common.none")
  if (name === "environment" && value === "staging") return environmentName(t, value)

  switch (field.kind) {
    case "switch":
      return t(value ? "common.on" : "common.off")
    case "money":
      return money(value as string)
    case "choice":
    case "choices":
      return list.map((each) => t.or(`${field.from}.${each}`, String(each))).join(", ")
    case "carriers":
      return (value as TypedCarrier[]).map((each) => `${each.name} (${each.number})`).join(", ")
    case "records":
      return <RecordNames resource={field.resource} ids={value as string[]} />
    default:
      return list.join(", ")
  }
}
