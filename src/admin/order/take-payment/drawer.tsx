import { toast } from "@medusajs/ui"
import type { ReactNode } from "react"
import type { DueView } from "../../../api/admin/first-data/orders/[id]/payments/route"
import { FormDrawer } from "../../components/form-drawer"
import { useCharges } from "../../hooks/order"
import { useForm } from "../../hooks/use-form"
import { useText } from "../../hooks/use-text"
import { money } from "../../lib/numbers"
import { fieldError } from "../../lib/request"
import { tenderName } from "../../transactions/words"
import { KeyedFields, SwipeField } from "./card-fields"
import { CheckFields, ConsentField } from "./check-fields"
import { BLANK, bodyOf, CHANNELS, kindsFor, openReferral, type Entry } from "./entry"
import { EntryField, Level2Fields, RadioField } from "./fields"
import { useTakePayment } from "./hooks"

interface Props {
  orderId: string
  due: DueView
  onClose(): void
}

/** What the server would overlook, or word for a programmer. */
function gapIn(entry: Entry): "track" | "consent_id" | "tax_exempt" | undefined {
  if (entry.kind === "swiped" && !entry.track.trim()) return "track"
  if (entry.kind === "check" && !entry.consent_id) return "consent_id"
  if (entry.tax_exempt && !(entry.po_number + entry.invoice_number).trim()) return "tax_exempt"
}

/** Card and bank details are this component's state and nothing else's, so they go with it. */
export function TakePaymentDrawer({ orderId, due, onClose }: Props): ReactNode {
  const t = useText()
  const take = useTakePayment(orderId)
  const referral = openReferral(useCharges(orderId).data?.charges ?? [])
  const form = useForm(BLANK)
  const kinds = kindsFor(due, form.values.channel)
  const kind = kinds.find((each) => each === form.values.kind) ?? kinds[0] ?? "keyed"
  const phone_approval = referral ? form.values.phone_approval.trim() : ""
  const action = kind === "check" ? "debit" : phone_approval ? "force" : "charge"
  const amount = money(due.amount)

  async function submit(values: Entry): Promise<void> {
    const entry = { ...values, kind, phone_approval }
    const field = gapIn(entry)
    if (field) throw fieldError(field, t(`order.take.missing.${field}`))
    await take(bodyOf(entry, due.amount))
    toast.success(t(`order.take.${action}.done`, { amount }))
  }

  return (
    <FormDrawer
      {...{ form, onClose }}
      title={t("order.take.open")}
      submitLabel={t(`order.take.${action}.submit`, { amount })}
      onSubmit={submit}
    >
      <RadioField
        label={t("order.take.label.channel")}
        choices={CHANNELS.map((value) => ({ value, label: t(`order.take.channel.${value}`) }))}
        {...form.control("channel")}
      />
      <RadioField
        label={t("order.take.label.kind")}
        choices={kinds.map((value) => ({ value, label: t(`order.take.kind.${value}`) }))}
        {...form.control("kind")}
        value={kind}
      />
      {kind === "keyed" && <KeyedFields form={form} />}
      {kind === "swiped" && <SwipeField form={form} />}
      {kind === "check" && <CheckFields form={form} />}
      {kind === "check" && <ConsentField form={form} orderId={orderId} />}
      {kind !== "check" && referral && (
        <EntryField
          form={form}
          name="phone_approval"
          hint={t("order.take.approvalHint", { card: tenderName(t, referral) })}
        />
      )}
      <Level2Fields form={form} />
    </FormDrawer>
  )
}
