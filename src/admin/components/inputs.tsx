import { Checkbox, Input, Select, Switch, Textarea } from "@medusajs/ui"
import type { ComponentProps, ReactNode } from "react"
import type { Control } from "../hooks/use-form"
import { money } from "../lib/numbers"
import { typedDollars } from "../lib/typed-fields"
import { Field, type FieldProps } from "./field"

export type Props<Value> = FieldProps & Control<Value>

export interface Choice {
  value: string
  label: string
}

type Native = Pick<ComponentProps<"input">, "type" | "inputMode" | "autoComplete" | "placeholder">

export function TextField(props: Props<string> & Native): ReactNode {
  const { label, hint, problems, onChange, ...native } = props
  return (
    <Field label={label} hint={hint} problems={problems}>
      {(input) => (
        <Input {...input} {...native} onChange={({ target }) => onChange(target.value)} />
      )}
    </Field>
  )
}

export function LongTextField({ value, onChange, ...field }: Props<string>): ReactNode {
  return (
    <Field {...field}>
      {(input) => (
        <Textarea {...input} value={value} onChange={({ target }) => onChange(target.value)} />
      )}
    </Field>
  )
}

/**
 * Keeps what is typed, for `dollarsIn()`, and shows how it reads. Not Medusa's CurrencyInput, which
 * drops the keys that it does not expect, and so makes 425 of "4,25".
 */
export function MoneyField({ value, onChange, ...field }: Props<string>): ReactNode {
  const dollars = typedDollars(value).value
  return (
    <Field {...field}>
      {(input) => (
        <div className="relative">
          <Input
            {...input}
            className="pr-32"
            inputMode="decimal"
            autoComplete="off"
            value={value}
            onChange={({ target }) => onChange(target.value)}
          />
          <span className="txt-compact-small text-ui-fg-subtle pointer-events-none absolute inset-y-0 right-2 flex max-w-28 items-center overflow-hidden tabular-nums">
            {dollars ? money(dollars) : "USD"}
          </span>
        </div>
      )}
    </Field>
  )
}

export function SwitchField({ value, onChange, ...field }: Props<boolean>): ReactNode {
  return (
    <Field {...field} inline>
      {(input) => <Switch {...input} checked={value} onCheckedChange={onChange} />}
    </Field>
  )
}

export function SelectField(props: Props<string> & { choices: Choice[] }): ReactNode {
  const { value, onChange, choices, ...field } = props
  return (
    <Field {...field}>
      {(input) => (
        <Select value={value} onValueChange={onChange}>
          <Select.Trigger {...input}>
            <Select.Value />
          </Select.Trigger>
          <Select.Content>
            {choices.map((choice) => (
              <Select.Item key={choice.value} value={choice.value}>
                {choice.label}
              </Select.Item>
            ))}
          </Select.Content>
        </Select>
      )}
    </Field>
  )
}

export function CheckboxesField(props: Props<string[]> & { choices: Choice[] }): ReactNode {
  const { value, onChange, choices, ...field } = props
  const toggle = (toggled: string): void =>
    onChange(
      choices
        .map((each) => each.value)
        .filter((each) => value.includes(each) !== (each === toggled)),
    )
  return (
    <Field {...field}>
      {(input) => (
        <div
          {...input}
          role="group"
          tabIndex={-1}
          className="grid grid-cols-2 gap-2 outline-hidden"
        >
          {choices.map((choice) => (
            <label key={choice.value} className="txt-compact-small flex items-center gap-x-2">
              <Checkbox
                checked={value.includes(choice.value)}
                onCheckedChange={() => toggle(choice.value)}
              />
              {choice.label}
            </label>
          ))}
        </div>
      )}
    </Field>
  )
}
