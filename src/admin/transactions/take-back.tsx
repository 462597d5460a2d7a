import { PermissionGuard } from "@medusajs/dashboard/hooks"
import { Alert, Button, toast } from "@medusajs/ui"
import { useState, type ReactNode } from "react"
import { FormDrawer } from "../components/form-drawer"
import { LongTextField } from "../components/inputs"
import { Note } from "../components/section"
import { ROUTES, useWrite } from "../hooks/queries"
import { useForm } from "../hooks/use-form"
import { useText } from "../hooks/use-text"
import { post } from "../lib/request"
import { transactionName, type Transaction } from "./words"

interface Props {
  of: "transactions" | "installments"
  id: string
  /** What the entry is called on screen. */
  name: string
  /** It makes an order when it says that a subscription's payment was paid. */
  hasOwnOrder: boolean
}

export function TakeBackTransaction({ transaction }: { transaction: Transaction }): ReactNode {
  const t = useText()
  const { id, operation, can_take_back } = transaction
  if (!can_take_back) return null
  const name = transactionName(t, transaction)
  return (
    <TakeBackButton
      of="transactions"
      id={id}
      name={name}
      hasOwnOrder={operation === "installment"}
    />
  )
}

/** For an entry that was recorded on a merchant's word or a report's. */
export function TakeBackButton(props: Props): ReactNode {
  const t = useText()
  const [isOpen, setOpen] = useState(false)
  return (
    <PermissionGuard permissions={["payment:update", "order:update"]} requireAll>
      <Button
        size="small"
        variant="secondary"
        className="mt-1 whitespace-nowrap"
        aria-label={t("transactions.takeBack.label", { name: props.name })}
        onClick={() => setOpen(true)}
      >
        {t("transactions.takeBack.open")}
      </Button>
      {isOpen && <TakeBackDrawer {...props} onClose={() => setOpen(false)} />}
    </PermissionGuard>
  )
}

function TakeBackDrawer(props: Props & { onClose(): void }): ReactNode {
  const { of, id, name, hasOwnOrder, onClose } = props
  const t = useText()
  const form = useForm({ reason: "" })
  const takeBack = useWrite<unknown, object>((body) =>
    post(`${ROUTES}/${of}/${id}/take-back`, body),
  )

  async function submit(values: object): Promise<void> {
    await takeBack.mutateAsync(values)
    toast.success(t("transactions.takeBack.done"))
  }

  return (
    <FormDrawer
      form={form}
      title={t("transactions.takeBack.label", { name })}
      submitLabel={t("common.confirm")}
      onSubmit={submit}
      onClose={onClose}
    >
      <Note>{t("transactions.takeBack.about")}</Note>
      {hasOwnOrder && <Alert variant="warning">{t("transactions.takeBack.ownOrder")}</Alert>}
      <LongTextField
        label={t("transactions.takeBack.reason")}
        hint={t("transactions.takeBack.hint")}
        {...form.control("reason")}
      />
    </FormDrawer>
  )
}
