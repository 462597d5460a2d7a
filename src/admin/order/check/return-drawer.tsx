import { Alert, toast } from "@medusajs/ui"
import type { ReactNode } from "react"
import { FormDrawer } from "../../components/form-drawer"
import { LongTextField } from "../../components/inputs"
import { ROUTES, useWrite } from "../../hooks/queries"
import { useForm } from "../../hooks/use-form"
import { useText } from "../../hooks/use-text"
import { post } from "../../lib/request"
import { tenderName, type Transaction } from "../../transactions/words"

export function ReturnDrawer({ sale, onClose }: { sale: Transaction; onClose(): void }): ReactNode {
  const t = useText()
  const form = useForm({ note: "" })
  const record = useWrite<unknown, object>((body) =>
    post(`${ROUTES}/checks/${sale.id}/return`, body),
  )

  async function submit(values: object): Promise<void> {
    await record.mutateAsync(values)
    toast.success(t("order.return.done"))
  }

  return (
    <FormDrawer
      form={form}
      onClose={onClose}
      title={t("order.return.open")}
      submitLabel={t("order.return.submit")}
      onSubmit={submit}
    >
      <Alert variant="warning">{t("order.return.warning", { check: tenderName(t, sale) })}</Alert>
      <LongTextField
        label={t("transactions.fact.resolution_note")}
        hint={t("order.return.hint")}
        {...form.control("note")}
      />
    </FormDrawer>
  )
}
