import { Label, RadioGroup } from "@medusajs/ui"
import type { ReactNode } from "react"
import { Field } from "../components/field"
import { Note } from "../components/section"
import { useForm } from "../hooks/use-form"
import { useText } from "../hooks/use-text"
import { SettingsDrawer, type View } from "./settings-drawer"

const ANSWERS = ["taxed", "untaxed"] as const

interface Props {
  view: View
  /** By name, which the settings take as well as a code. */
  states: string[]
  onClose(): void
}

/** No answer is chosen beforehand. A state that is left without one stays on the checklist. */
export function ShippingTaxDrawer({ view, states, onClose }: Props): ReactNode {
  const t = useText()
  const form = useForm<Record<string, string>>({})
  const answered = (answer: string): string[] =>
    states.filter((state) => form.values[state] === answer)
  const change = (): object => ({
    shipping_taxed_states: [...view.settings.shipping_taxed_states, ...answered("taxed")],
    shipping_untaxed_states: [...view.settings.shipping_untaxed_states, ...answered("untaxed")],
  })
  return (
    <SettingsDrawer title={t("checklist.step.shipping_tax")} {...{ view, form, change, onClose }}>
      <Note>{t("checklist.shippingTax.about")}</Note>
      {states.map((state) => (
        <Field key={state} inline label={t("checklist.shippingTax.question", { state })}>
          {(input) => (
            <RadioGroup
              {...input}
              className="flex gap-x-4"
              value={form.values[state] ?? ""}
              onValueChange={form.control(state).onChange}
            >
              {ANSWERS.map((answer) => (
                <Label key={answer} size="small" className="flex items-center gap-x-1">
                  <RadioGroup.Item value={answer} />
                  {t(`checklist.shippingTax.${answer}`)}
                </Label>
              ))}
            </RadioGroup>
          )}
        </Field>
      ))}
    </SettingsDrawer>
  )
}
