import { toast } from "@medusajs/ui"
import { useState, type ReactNode } from "react"
import { FormDrawer } from "../components/form-drawer"
import { MoneyField, SwitchField, TextField } from "../components/inputs"
import { Note } from "../components/section"
import { useChangeSchedule, type Schedule } from "../hooks/recurring"
import { useForm, type Control } from "../hooks/use-form"
import { useText } from "../hooks/use-text"
import { RequestError } from "../lib/request"
import { dollarsIn } from "../lib/typed-fields"
import { PRIVATE } from "../order/take-payment/fields"
import { IntervalFields, intervalValues } from "./interval-fields"
import { wholeNumber } from "./whole-number"

export type ChangeKind = "terms" | "card" | "cancel"

const NO_CARD = { number: "", exp_month: "", exp_year: "", code: "" }

interface Props {
  schedule: Schedule
  kind: ChangeKind
  onClose(): void
}

/** A card that is typed here is in this component's state only, and goes when it closes. */
export function ChangeDrawer({ schedule, kind, onClose }: Props): ReactNode {
  const t = useText()
  const send = useChangeSchedule(schedule.id, kind === "cancel" ? "cancel" : "modify")
  const [asksForCard, setAsksForCard] = useState(kind === "card")
  // A pending change is filled in, so that it can be finished once the card is at hand.
  const form = useForm({
    amount: schedule.request?.amount ?? schedule.amount,
    ...intervalValues(schedule.request?.every ?? schedule.every),
    ...NO_CARD,
    without_card: false,
  })
  const { amount: typedAmount, count, unit, without_card, ...card } = form.values

  function changedTerms(): object {
    const amount = dollarsIn(t, "amount", typedAmount)
    const every = { count: wholeNumber(t, "count", count), unit }
    const isSameInterval = every.count === schedule.every.count && unit === schedule.every.unit
    const isSameAmount = amount === schedule.amount
    if (isSameAmount && isSameInterval) throw new Error(t("recurring.change.unchanged"))
    return { ...(!isSameAmount && { amount }), ...(!isSameInterval && { every }) }
  }

  async function submit(): Promise<void> {
    const first_data = without_card ? { without_card } : { card }
    try {
      const { request } = await send({
        ...(kind === "terms" && changedTerms()),
        ...(asksForCard && { first_data }),
      })
      if (request && kind !== "card") toast.warning(t("recurring.change.pending"))
      else toast.success(t(`recurring.change.${kind}.done`))
    } catch (error) {
      if (!(error instanceof RequestError && error.code === "card_required")) throw error
      setAsksForCard(true)
      throw new Error(t("recurring.change.cardRequired"), { cause: error })
    }
  }

  return (
    <FormDrawer
      {...{ form, onClose }}
      title={t(`recurring.change.${kind}.title`)}
      submitLabel={t(without_card ? "recurring.change.list" : `recurring.change.${kind}.submit`)}
      onSubmit={submit}
    >
      <Note>{t(`recurring.change.${kind}.about`)}</Note>
      {kind === "terms" && (
        <>
          <MoneyField
            label={t("transactions.fact.amount")}
            hint={t("recurring.change.amountHint")}
            {...form.control("amount")}
          />
          <IntervalFields count={form.control("count")} unit={form.control("unit")} />
        </>
      )}
      {asksForCard && kind !== "card" && (
        <SwitchField label={t("recurring.change.withoutCard")} {...form.control("without_card")} />
      )}
      {asksForCard && !without_card && <CardFields control={form.control} />}
    </FormDrawer>
  )
}

type CardField = keyof typeof NO_CARD

function CardFields({ control }: { control(name: CardField): Control<string> }): ReactNode {
  const t = useText()
  const field = (name: CardField, placeholder?: string): ReactNode => (
    <TextField
      label={t(`recurring.card.${name}`)}
      inputMode="numeric"
      {...PRIVATE}
      placeholder={placeholder}
      {...control(name)}
    />
  )
  return (
    <>
      {field("number")}
      <div className="grid grid-cols-3 gap-x-4">
        {field("exp_month", t("recurring.card.month"))}
        {field("exp_year", t("recurring.card.year"))}
        {field("code")}
      </div>
    </>
  )
}
