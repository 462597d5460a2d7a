import { Alert, toast } from "@medusajs/ui"
import { useState, type ReactNode } from "react"
import { FormDrawer } from "../components/form-drawer"
import { MoneyField } from "../components/inputs"
import { usePaymentAction, type Charge } from "../hooks/order"
import { useForm } from "../hooks/use-form"
import { useText } from "../hooks/use-text"
import { centsOf, money } from "../lib/numbers"
import { fieldError } from "../lib/request"
import { dollarsIn, typedDollars } from "../lib/typed-fields"

export interface AmountAction {
  action: "capture" | "refund"
  /** Dollars. */
  most: string
  /** What the order is owed, or owes. The field starts with no more than this. */
  due: string
}

interface Props extends AmountAction {
  charge: Charge
  onClose(): void
}

/** Medusa's dashboard can neither capture part of a payment, nor refund one that was. */
export function AmountDrawer({ charge, action, most, due, onClose }: Props): ReactNode {
  const t = useText()
  const send = usePaymentAction(charge, action)
  const offered = centsOf(due) < centsOf(most) ? due : most
  const form = useForm({ amount: centsOf(offered) > 0 ? offered : "" })
  const [openedAt] = useState(Date.now)
  const cents = centsOf(typedDollars(form.values.amount).value ?? "0")
  const isValid = cents > 0 && cents <= centsOf(most)
  const amount = money(cents / 100)
  const released = action === "capture" && isValid ? centsOf(most) - cents : 0
  const goodwill = action === "refund" && isValid ? cents - centsOf(due) : 0
  const hint = centsOf(due) > 0 ? (`order.${action}.hint` as const) : "order.refund.hintNothingOwed"

  async function submit(): Promise<void> {
    const dollars = dollarsIn(t, "amount", form.values.amount)
    if (!isValid) {
      throw fieldError("amount", t("order.outOfRange", { least: money(0.01), most: money(most) }))
    }
    // Pressing the button again after a lost reply must not refund twice.
    const once = action === "refund" && { idempotency_key: `first-data-${openedAt}-${cents}` }
    await send.mutateAsync({ amount: Number(dollars), ...once })
    toast.success(t(`order.${action}.done`, { amount }))
  }

  return (
    <FormDrawer
      form={form}
      onClose={onClose}
      title={t(`order.${action}.title`)}
      submitLabel={isValid ? t(`order.${action}.submit`, { amount }) : t(`order.${action}.open`)}
      onSubmit={submit}
    >
      {charge.at_risk && <Alert variant="warning">{t("order.capture.atRisk")}</Alert>}
      <MoneyField
        label={t("transactions.fact.amount")}
        hint={t(hint, { most: money(most), owed: money(due) })}
        {...form.control("amount")}
      />
      <div role="status">
        {released > 0 && (
          <Alert variant="warning">
            {t("order.capture.releases", { rest: money(released / 100) })}
          </Alert>
        )}
        {goodwill > 0 && (
          <Alert variant="warning">
            {t("order.refund.goodwill", { extra: money(goodwill / 100) })}
          </Alert>
        )}
      </div>
    </FormDrawer>
  )
}
