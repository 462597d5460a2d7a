import type { ReactNode } from "react"
import { SelectField, TextField } from "../components/inputs"
import type { Plan } from "../hooks/subscriptions"
import type { Control } from "../hooks/use-form"
import { useText } from "../hooks/use-text"

const UNITS = ["day", "month", "year"] as const

export type IntervalValues = { count: string; unit: string }

export function intervalValues({ count, unit }: Plan["every"]): IntervalValues {
  return { count: String(count), unit }
}

export function IntervalFields(props: Record<keyof IntervalValues, Control<string>>): ReactNode {
  const t = useText()
  return (
    <div className="grid grid-cols-2 gap-x-4">
      <TextField
        label={t("recurring.field.count")}
        hint={t("recurring.field.countHint")}
        inputMode="numeric"
        {...props.count}
      />
      <SelectField
        label={t("recurring.field.unit")}
        choices={UNITS.map((value) => ({ value, label: t(`recurring.unit.${value}`) }))}
        {...props.unit}
      />
    </div>
  )
}
