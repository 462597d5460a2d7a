import { toast } from "@medusajs/ui"
import type { ReactNode } from "react"
import { FormDrawer } from "../components/form-drawer"
import { SelectField, SwitchField, TextField, type Choice } from "../components/inputs"
import { Note } from "../components/section"
import { useSavePlan, type Plan } from "../hooks/subscriptions"
import { useForm } from "../hooks/use-form"
import { useText } from "../hooks/use-text"
import { IntervalFields, intervalValues } from "./interval-fields"
import { readWholeNumber } from "./whole-number"

interface Props {
  /** Those to choose from, or the one whose plan is edited. */
  variants: Choice[]
  plan?: Plan
  onClose(): void
}

export function PlanDrawer({ variants, plan, onClose }: Props): ReactNode {
  const t = useText()
  const form = useForm({
    variant: variants[0]?.value ?? "",
    ...intervalValues(plan?.every ?? { count: 1, unit: "month" }),
    endless: !plan?.payments,
    payments: String(plan?.payments ?? 12),
    retries: String(plan?.retries ?? 3),
  })
  const { variant, count, unit, endless, payments, retries } = form.values
  const save = useSavePlan(variant)
  const title = plan
    ? t("recurring.plan.editOf", { variant: variants[0]?.label ?? "" })
    : t("recurring.plan.add")

  async function submit(): Promise<void> {
    await save.mutateAsync({
      every: { count: readWholeNumber(t, "count", count), unit },
      payments: endless ? null : readWholeNumber(t, "payments", payments),
      retries: readWholeNumber(t, "retries", retries),
    })
    toast.success(t("recurring.plan.saved"))
  }

  return (
    <FormDrawer title={title} form={form} onClose={onClose} onSubmit={submit}>
      <Note>{t("recurring.plan.about")}</Note>
      {!plan && (
        <SelectField
          label={t("recurring.plan.variant")}
          choices={variants}
          {...form.control("variant")}
        />
      )}
      <IntervalFields count={form.control("count")} unit={form.control("unit")} />
      <SwitchField
        label={t("recurring.noEnd")}
        hint={t("recurring.plan.endlessHint")}
        {...form.control("endless")}
      />
      {!endless && (
        <TextField
          label={t("recurring.plan.payments")}
          hint={t("recurring.plan.paymentsHint")}
          inputMode="numeric"
          {...form.control("payments")}
        />
      )}
      <TextField
        label={t("recurring.plan.retries")}
        hint={t("recurring.plan.retriesHint")}
        inputMode="numeric"
        {...form.control("retries")}
      />
    </FormDrawer>
  )
}
