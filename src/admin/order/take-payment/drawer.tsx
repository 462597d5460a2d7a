import { Hint, toast } from "@medusajs/ui"
import { useRef, type ReactNode } from "react"
import type { DueView } from "../../../api/admin/first-data/orders/[id]/payments/route"
import { FormDrawer } from "../../components/form-drawer"
import type { OrderPayments } from "../../hooks/order"
import { useForm } from "../../hooks/use-form"
import { useText } from "../../hooks/use-text"
import { money } from "../../lib/numbers"
import { fieldError } from "../../lib/request"
import { tenderName } from "../../transactions/words"
import { KeyedFields, SwipeField } from "./card-fields"
import { CheckFields, ConsentField } from "./check-fields"
import { CloverFields, type CloverCard } from "./clover-fields"
import {
  BLANK,
  bodyOf,
  CHANNELS,
  kindsFor,
  openReferral,
  type Entry,
  type TenderKind,
} from "./entry"
import { EntryField, Level2Fields, RadioField } from "./fields"
import { useTakePayment } from "./hooks"

interface Props {
  orderId: string
  due: DueView
  order: OrderPayments
  onClose(): void
}

/** What the server would overlook, or word for a programmer. */
function gapIn(
  entry: Entry,
  { clover }: OrderPayments,
): "track" | "consent_id" | "tax_exempt" | "po_number" | undefined {
  const hasLevel2 = (entry.po_number + entry.invoice_number).trim() !== ""
  if (entry.kind === "swiped" && !entry.track.trim()) return "track"
  if (entry.kind === "check" && !entry.consent_id) return "consent_id"
  if (entry.tax_exempt && !hasLevel2) return "tax_exempt"
  const needsGlobalGateway = hasLevel2 || entry.phone_approval !== ""
  if (clover && entry.kind === "keyed" && !needsGlobalGateway) return "po_number"
}

/** Card and bank details are this component's state and nothing else's, so they go with it. */
export function TakePaymentDrawer({ orderId, due, order, onClose }: Props): ReactNode {
  const t = useText()
  const take = useTakePayment(orderId)
  const { charges, clover, has_global_gateway } = order
  const cloverCard = useRef<CloverCard>(null)
  const form = useForm(BLANK)
  const kinds = kindsFor(due, form.values.channel, order)
  const kind = kinds.find((each) => each === form.values.kind) ?? kinds[0] ?? "keyed"
  const referral = kind === "keyed" || kind === "swiped" ? openReferral(charges) : undefined
  const phone_approval = referral ? form.values.phone_approval.trim() : ""
  const action = kind === "check" ? "debit" : phone_approval ? "force" : "charge"
  const amount = money(due.amount)

  const nameOf = (each: TenderKind): string =>
    t(`order.take.kind.${clover && each === "keyed" ? "globalGateway" : each}`)

  async function readBody(entry: Entry): Promise<object> {
    if (kind === "hosted") {
      const token = await cloverCard.current!.createToken()
      return { channel: entry.channel, first_data: { token, expected_total: due.amount } }
    }
    const field = gapIn(entry, order)
    if (field) throw fieldError(field, t(`order.take.missing.${field}`))
    return bodyOf(entry, due.amount)
  }

  async function submit(values: Entry): Promise<void> {
    await take(await readBody({ ...values, kind, phone_approval }))
    toast.success(t(`order.take.${action}.done`, { amount }))
  }

  return (
    <FormDrawer
      form={form}
      onClose={onClose}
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
        choices={kinds.map((value) => ({ value, label: nameOf(value) }))}
        {...form.control("kind")}
        value={kind}
      />
      {clover && <Hint>{t(`order.take.clover.${has_global_gateway ? "both" : "only"}`)}</Hint>}
      {kind === "hosted" && clover && <CloverFields account={clover} card={cloverCard} />}
      {kind === "keyed" && <KeyedFields form={form} />}
      {kind === "swiped" && <SwipeField form={form} />}
      {kind === "check" && <CheckFields form={form} />}
      {kind === "check" && <ConsentField form={form} orderId={orderId} />}
      {referral && (
        <EntryField
          form={form}
          name="phone_approval"
          hint={t("order.take.approvalHint", { card: tenderName(t, referral) })}
        />
      )}
      {kind !== "hosted" && <Level2Fields form={form} />}
    </FormDrawer>
  )
}
