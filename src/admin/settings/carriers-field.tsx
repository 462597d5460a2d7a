import { Plus, Trash } from "@medusajs/icons"
import { Button, IconButton, Input } from "@medusajs/ui"
import type { ReactNode } from "react"
import { Field } from "../components/field"
import type { Props } from "../components/inputs"
import { useText } from "../hooks/use-text"

export interface TypedCarrier {
  number: number | string
  name: string
}

export function CarriersField({ value, onChange, ...field }: Props<TypedCarrier[]>): ReactNode {
  const t = useText()
  const change = (at: number, part: Partial<TypedCarrier>): void =>
    onChange(value.map((carrier, index) => (index === at ? { ...carrier, ...part } : carrier)))
  const next = Math.max(0, ...value.map(({ number }) => Number(number) || 0)) + 1

  return (
    <Field {...field}>
      {(input) => (
        <div {...input} role="group" tabIndex={-1} className="flex flex-col gap-y-2 outline-hidden">
          {value.map(({ number, name }, index) => (
            <div key={index} className="grid grid-cols-[80px_1fr_auto] items-center gap-x-2">
              <Input
                aria-label={t("settings.carriers.number", { row: index + 1 })}
                inputMode="numeric"
                value={number}
                onChange={({ target }) => change(index, { number: target.value })}
              />
              <Input
                aria-label={t("settings.carriers.name", { row: index + 1 })}
                placeholder={t("settings.carriers.example")}
                value={name}
                onChange={({ target }) => change(index, { name: target.value })}
              />
              <IconButton
                type="button"
                variant="transparent"
                aria-label={t("settings.carriers.remove", { row: index + 1 })}
                onClick={() => onChange(value.filter((_, other) => other !== index))}
              >
                <Trash />
              </IconButton>
            </div>
          ))}
          <Button
            type="button"
            size="small"
            variant="secondary"
            onClick={() => onChange([...value, { number: next, name: "" }])}
          >
            <Plus />
            {t("settings.carriers.add")}
          </Button>
        </div>
      )}
    </Field>
  )
}
