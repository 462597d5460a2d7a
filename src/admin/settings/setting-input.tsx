import type { ReactNode } from "react"
import { CheckboxesField, MoneyField, SelectField } from "../components/inputs"
import { SwitchField, TextField, type Choice } from "../components/inputs"
import type { Control } from "../hooks/use-form"
import { useText, type Translate } from "../hooks/use-text"
import { ANY_DECIMALS, dollarsIn, numberIn } from "../lib/typed-fields"
import { CarriersField, type TypedCarrier } from "./carriers-field"
import { CHOICES, FIELDS, type FieldName } from "./fields"
import { RecordsField } from "./records"

interface Props {
  name: FieldName
  /** Holds the saved value until it is edited, and from then on what was typed. */
  control: Control<unknown>
  /** In place of all of a choice's values. */
  offered?: Choice[]
}

export function SettingInput({ name, control, offered }: Props): ReactNode {
  const t = useText()
  const field = FIELDS[name]
  const { value } = control
  const props = {
    ...control,
    label: t(`settings.label.${name}`),
    hint: t.or(`settings.hint.${name}`, ""),
  }
  const text = [value ?? []].flat().join(", ")

  switch (field.kind) {
    case "switch":
      return <SwitchField {...props} value={value as boolean} />
    case "text":
    case "states":
      return <TextField {...props} value={text} />
    case "count":
      return <TextField {...props} value={text} inputMode="numeric" />
    case "weight":
      return <TextField {...props} value={text} inputMode="decimal" />
    case "money":
      return <MoneyField {...props} value={text} />
    case "carriers":
      return <CarriersField {...props} value={value as TypedCarrier[]} />
    case "records":
      return <RecordsField {...props} value={value as string[]} resource={field.resource} />
    case "choice":
    case "choices": {
      const choices =
        offered ??
        Object.keys(CHOICES[field.from]).map((each) => ({
          value: each,
          label: t.or(`${field.from}.${each}`, each),
        }))
      return field.kind === "choice" ? (
        <SelectField {...props} value={text} choices={choices} />
      ) : (
        <CheckboxesField {...props} value={value as string[]} choices={choices} />
      )
    }
  }
}

/** Turns what was typed into what the route takes. */
export function settingOf(t: Translate, name: FieldName, typed: unknown): unknown {
  switch (FIELDS[name].kind) {
    case "count":
      return numberIn(t, name, typed as string)
    case "weight":
      return numberIn(t, name, typed as string, ANY_DECIMALS)
    case "money":
      return (typed as string).trim() ? dollarsIn(t, name, typed as string) : null
    case "states":
      // A space separates two codes, but not the words of "New York".
      return (typed as string)
        .split(/[,;]|(?<=\b\w\w)\s+(?=\w\w\b)/)
        .flatMap((each) => each.trim() || [])
    case "carriers":
      return (typed as TypedCarrier[]).map((each) => ({
        ...each,
        number: numberIn(t, name, each.number),
      }))
    default:
      return typed
  }
}
