import { Alert, Checkbox, Label, toast } from "@medusajs/ui"
import type { ReactNode } from "react"
import type { StepView } from "../../setup"
import { FormDrawer } from "../components/form-drawer"
import { Note } from "../components/section"
import { movesMoney } from "../components/test-banner"
import { useSetUp } from "../hooks/settings"
import { useForm } from "../hooks/use-form"
import { useText } from "../hooks/use-text"
import type { View } from "./settings-drawer"

interface Props {
  view: View
  steps: StepView[]
  onClose(): void
}

/** Shows all that the set-up would create, and creates what the merchant leaves ticked. */
export function SetUpDrawer({ view, steps, onClose }: Props): ReactNode {
  const t = useText()
  const setUp = useSetUp()
  const planned = steps.filter(({ changes }) => changes.length)
  const left = steps.filter(({ gap, changes }) => gap && !changes.length)
  const form = useForm<Record<string, boolean>>(
    Object.fromEntries(planned.map(({ id }) => [id, true])),
  )
  const chosen = planned.filter(({ id }) => form.values[id])
  const enablesCards = chosen.some(({ changes }) =>
    changes.some(({ kind }) => kind === "card_payments"),
  )

  async function submit(): Promise<void> {
    const ids = chosen.map(({ id }) => id)
    const after = await setUp.mutateAsync(ids)
    const isDone = after.steps.every(({ gap }) => !gap)
    if (isDone) toast.success(t("checklist.setUp.done"))
    else toast.warning(t("checklist.setUp.partly"))
  }

  return (
    <FormDrawer
      title={t("checklist.setUp.title")}
      submitLabel={t("checklist.setUp.submit")}
      form={form}
      onClose={onClose}
      onSubmit={submit}
    >
      <Note>{t("checklist.setUp.about")}</Note>
      {planned.map(({ id, changes }) => {
        const { value, onChange } = form.control(id)
        return (
          <div key={id} className="grid grid-cols-[20px_1fr] gap-x-2 gap-y-1">
            <Checkbox
              id={`set-up-${id}`}
              checked={value}
              onCheckedChange={(isChecked) => onChange(isChecked === true)}
            />
            <Label htmlFor={`set-up-${id}`} size="small" weight="plus">
              {t(`checklist.step.${id}`)}
            </Label>
            <ul className="col-start-2">
              {changes.map(({ kind, name = "" }, index) => (
                <li key={index}>
                  <Note>{t(`checklist.change.${kind}`, { name })}</Note>
                </li>
              ))}
            </ul>
          </div>
        )
      })}
      {enablesCards && !movesMoney(view.settings) && (
        <Alert variant="warning">{t("checklist.setUp.unpaid")}</Alert>
      )}
      {left.map(({ id, gap, names }) => (
        <div key={id}>
          <p className="txt-compact-small-plus">
            {t("checklist.setUp.left", { step: t(`checklist.step.${id}`) })}
          </p>
          <Note>{t(`checklist.gap.${gap!}`, { names: names.join(", ") })}</Note>
        </div>
      ))}
    </FormDrawer>
  )
}
