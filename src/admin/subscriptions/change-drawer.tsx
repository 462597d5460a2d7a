import { toast } from "@medusajs/ui"
import { useState, type ReactNode } from "react"
import { FormDrawer } from "../components/form-drawer"
import { MoneyField, SwitchField, TextField } from "../components/inputs"
import { Note } from "../components/section"
import { useChangeSubscription, type Subscription } from "../hooks/subscriptions"
import { useForm, type Control } from "../hooks/use-form"
import { useText } from "../hooks/use-text"
import { money } from "../lib/numbers"
import { RequestError } from "../lib/request"
import { dollarsIn } from "../lib/typed-fields"
import { PRIVATE } from "../order/take-payment/fields"
import { IntervalFields, intervalValues } from "./interval-fields"
import { readWholeNumber } from "./whole-number"

export type ChangeKind = "terms" | "card" | "cancel"

const NO_CARD = { number: "", exp_month: "", exp_year: "", code: "" }
const NO_ADDRESS = {
  first_name: "",
  last_name: "",
  address_1: "",
  city: "",
  province: "",
  postal_code: "",
  country_code: "US",
}

const namesIn = <T extends object>(fields: T): (keyof T)[] => Object.keys(fields) as (keyof T)[]

interface Props {
  subscription: Subscription
  kind: ChangeKind
  onClose(): void
}

/** A card that is typed here is in this component's state only, and goes when it closes. */
export function ChangeDrawer({ subscription, kind, onClose }: Props): ReactNode {
  const t = useText()
  const send = useChangeSubscription(subscription.id, kind === "cancel" ? "cancel" : "modify")
  const [asksForCard, setAsksForCard] = useState(kind === "card")
  // A pending change is filled in, so that it can be finished once the card is at hand.
  const form = useForm({
    amount: subscription.request?.amount ?? subscription.amount,
    ...intervalValues(subscription.request?.every ?? subscription.every),
    ...NO_CARD,
    ...NO_ADDRESS,
    without_card: false,
    own_billing: false,
  })
  const { amount: typedAmount, count, unit, without_card, own_billing } = form.values
  const typed = (names: (keyof typeof form.values)[]): object =>
    Object.fromEntries(names.map((name) => [name, form.values[name]]))

  function changedTerms(): object {
    const amount = dollarsIn(t, "amount", typedAmount)
    const every = { count: readWholeNumber(t, "count", count), unit }
    const isSameInterval =
      every.count === subscription.every.count && unit === subscription.every.unit
    // The present terms withdraw a change that is pending.
    if (amount === subscription.amount && isSameInterval && !subscription.request) {
      throw new Error(t("recurring.change.unchanged"))
    }
    return { amount, every }
  }

  async function submit(): Promise<void> {
    const first_data = without_card ? { without_card } : { card: typed(namesIn(NO_CARD)) }
    try {
      const { request } = await send({
        ...(kind === "terms" && changedTerms()),
        ...(asksForCard && { first_data }),
        ...(own_billing && { billing_address: typed(namesIn(NO_ADDRESS)) }),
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
      form={form}
      onClose={onClose}
      title={t(`recurring.change.${kind}.title`)}
      submitLabel={t(without_card ? "recurring.change.list" : `recurring.change.${kind}.submit`)}
      onSubmit={submit}
    >
      <Note>{t(`recurring.change.${kind}.about`)}</Note>
      {kind === "card" && !subscription.next_date && (
        <Note>{t("recurring.change.card.paysLast", { amount: money(subscription.amount) })}</Note>
      )}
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
      {kind === "card" && (
        <SwitchField label={t("recurring.billing.own")} {...form.control("own_billing")} />
      )}
      {own_billing && (
        <div className="grid grid-cols-2 gap-4">
          {namesIn(NO_ADDRESS).map((name) => (
            <TextField key={name} label={t(`recurring.billing.${name}`)} {...form.control(name)} />
          ))}
        </div>
      )}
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
