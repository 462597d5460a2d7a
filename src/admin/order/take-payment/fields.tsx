import { RadioGroup } from "@medusajs/ui"
import type { ReactNode } from "react"
import { Field } from "../../components/field"
import { SwitchField, TextField, type Props } from "../../components/inputs"
import type { Form } from "../../hooks/use-form"
import { useText } from "../../hooks/use-text"
import type { Entry } from "./entry"

export interface FieldsProps {
  form: Form<Entry>
}

/** Keeps what is typed from the browser's autofill and spelling service, and password managers. */
export const PRIVATE = {
  autoComplete: "off",
  spellCheck: false,
  "data-1p-ignore": true,
  "data-lpignore": true,
}

type TextName = Exclude<
  keyof Entry,
  "channel" | "kind" | "track" | "account_type" | "consent_id" | "tax_exempt"
>

interface EntryFieldProps extends FieldsProps {
  name: TextName
  inputMode?: "numeric"
  placeholder?: string
  hint?: string
}

export function EntryField({ form, name, ...rest }: EntryFieldProps): ReactNode {
  const label = useText()(`order.take.label.${name}`)
  return <TextField label={label} {...PRIVATE} {...rest} {...form.control(name)} />
}

export function RadioField<Value extends string>(
  props: Props<Value> & { choices: { value: Value; label: string }[] },
): ReactNode {
  const { value, onChange, choices, ...field } = props
  return (
    <Field {...field}>
      {(input) => (
        <RadioGroup
          {...input}
          className="flex flex-wrap gap-x-6"
          value={value}
          onValueChange={(chosen) => onChange(chosen as Value)}
        >
          {choices.map((choice) => (
            <label key={choice.value} className="txt-compact-small flex items-center gap-x-2">
              <RadioGroup.Item value={choice.value} aria-label={choice.label} />
              {choice.label}
            </label>
          ))}
        </RadioGroup>
      )}
    </Field>
  )
}

export function Level2Fields({ form }: FieldsProps): ReactNode {
  const t = useText()
  return (
    <div className="flex flex-col gap-y-5 border-t pt-5">
      <div className="grid grid-cols-2 gap-x-4">
        <EntryField form={form} name="po_number" />
        <EntryField form={form} name="invoice_number" />
      </div>
      <SwitchField
        label={t("order.take.label.tax_exempt")}
        hint={t("order.take.taxExemptHint")}
        {...form.control("tax_exempt")}
      />
    </div>
  )
}
