import { toast } from "@medusajs/ui"
import type { ReactNode } from "react"
import { Amount } from "../components/amount"
import { FormDrawer } from "../components/form-drawer"
import { LongTextField } from "../components/inputs"
import { Note } from "../components/section"
import { useMarkInstallments, type Installment } from "../hooks/subscriptions"
import { useForm } from "../hooks/use-form"
import { useText } from "../hooks/use-text"
import { dayName } from "./words"

export interface Mark {
  state: "paid" | "failed"
  installments: Installment[]
}

interface Props extends Mark {
  onMarked(): void
  onClose(): void
}

export function MarkDrawer({ state, installments, onMarked, onClose }: Props): ReactNode {
  const t = useText()
  const mark = useMarkInstallments()
  const form = useForm({ note: "" })

  async function submit({ note }: { note: string }): Promise<void> {
    await mark.mutateAsync({ ids: installments.map(({ id }) => id), state, note })
    toast.success(t(`recurring.due.${state}.done`, { count: installments.length }))
    onMarked()
  }

  return (
    <FormDrawer
      form={form}
      onClose={onClose}
      title={t(`recurring.due.${state}.open`)}
      submitLabel={t("common.confirm")}
      onSubmit={submit}
    >
      <Note>{t(`recurring.due.${state}.about`)}</Note>
      <ul className="txt-compact-small divide-y rounded-lg border">
        {installments.map((row) => (
          <li key={row.id} className="flex justify-between gap-x-4 px-3 py-2">
            <div className="min-w-0 wrap-anywhere">
              {dayName(row.due_date)} · {row.title}
              <p className="text-ui-fg-subtle font-mono text-xs">{row.schedule_id}</p>
            </div>
            <Amount of={row} />
          </li>
        ))}
      </ul>
      <LongTextField label={t("attention.note")} {...form.control("note")} />
    </FormDrawer>
  )
}
