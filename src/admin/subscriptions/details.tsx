import { PermissionGuard } from "@medusajs/dashboard/hooks"
import { Alert, Badge, Button } from "@medusajs/ui"
import { useState, type ReactNode } from "react"
import { Copyable, Facts, type Fact } from "../components/facts"
import { Section } from "../components/section"
import { TestBanner } from "../components/test-banner"
import { Time } from "../components/time"
import type { Subscription } from "../hooks/subscriptions"
import { useText, type Translate } from "../hooks/use-text"
import { money } from "../lib/numbers"
import { Timeline } from "../order/timeline"
import { ChangeDrawer, type ChangeKind } from "./change-drawer"
import { Installments } from "./installments"
import { OrderLink } from "./order-link"
import { dayName, intervalName, SubscriptionState, TextLink } from "./words"

export function termsFacts(t: Translate, subscription: Subscription): Fact[] {
  const { amount, every, next_date } = subscription
  return [
    [t("recurring.fact.state"), <SubscriptionState subscription={subscription} />],
    [t("transactions.fact.amount"), money(amount)],
    [t("recurring.fact.every"), intervalName(t, every)],
    [t("recurring.fact.next"), next_date && dayName(next_date)],
  ]
}

function addressLine(address: Subscription["billing_address"]): string {
  const { first_name, last_name, address_1, address_2, city, province, postal_code } = address ?? {}
  const country = address?.country_code?.toUpperCase()
  return [
    [first_name, last_name],
    [address_1],
    [address_2],
    [city],
    [province, postal_code],
    [country],
  ]
    .map((words) => words.filter(Boolean).join(" "))
    .filter(Boolean)
    .join(", ")
}

function otherFacts(t: Translate, subscription: Subscription): Fact[] {
  const { id, order_id, last_date, payments_left, card } = subscription
  const idLabel = t("transactions.fact.gateway_order_id")
  const expiry = `${String(card.exp_month).padStart(2, "0")}/${card.exp_year}`
  const brand = t.or(`common.brand.${card.brand}`, t("recurring.fact.card"))
  return [
    [t("recurring.fact.last"), last_date && dayName(last_date)],
    [t("recurring.fact.left"), payments_left ?? t("recurring.noEnd")],
    [t("recurring.plan.retries"), subscription.retries],
    [t("recurring.fact.card"), card.last4 && `${brand} •••• ${card.last4}`],
    [
      t("transactions.fact.expiry"),
      card.exp_month && (
        <span className="flex flex-wrap items-center gap-1.5">
          {expiry}
          {subscription.card_expiring && (
            <Badge size="2xsmall" color="orange">
              {t("recurring.fact.expiring")}
            </Badge>
          )}
        </span>
      ),
    ],
    [t("recurring.fact.billing"), addressLine(subscription.billing_address)],
    [t("recurring.fact.shipping"), addressLine(subscription.shipping_address)],
    [t("transactions.fact.order"), order_id && <OrderLink id={order_id} />],
    [idLabel, <Copyable label={t("common.copy", { what: idLabel })} text={id} />],
    [t("common.storeNumber"), subscription.store_number],
  ]
}

export function SubscriptionDetails({ subscription }: { subscription: Subscription }): ReactNode {
  const t = useText()
  return (
    <div className="flex flex-col gap-y-3">
      <TestBanner where={subscription} about="store" />
      <OpenChange subscription={subscription} />
      <PastDue subscription={subscription} />
      <div className="grid items-start gap-3 xl:grid-cols-[minmax(0,1fr)_400px]">
        <div className="flex min-w-0 flex-col gap-y-3">
          <Section level="h1" title={subscription.title}>
            <Facts
              className="px-6 py-4"
              facts={[...termsFacts(t, subscription), ...otherFacts(t, subscription)]}
            />
            <Changes subscription={subscription} />
          </Section>
          <Section title={t("recurring.due.title")} description={t("recurring.due.about")}>
            <Installments schedule_id={subscription.id} />
          </Section>
        </div>
        <div className="flex min-w-0 flex-col gap-y-3">
          <Section
            title={t("recurring.schedules.agreement")}
            description={t("recurring.schedules.agreementAbout")}
          >
            <blockquote className="txt-small px-6 py-4 wrap-anywhere">
              {subscription.agreement_text}
            </blockquote>
            <Facts
              className="px-6 py-4"
              facts={[
                [t("recurring.fact.agreedAt"), <Time value={subscription.created_at} />],
                [t("transactions.fact.ip"), subscription.agreement_ip],
              ]}
            />
          </Section>
          <Section title={t("order.timeline")}>
            <div className="px-6 py-4">
              <Timeline transactions={subscription.transactions} />
            </div>
          </Section>
        </div>
      </div>
    </div>
  )
}

function PastDue({ subscription }: { subscription: Subscription }): ReactNode {
  const t = useText()
  const missed = subscription.missed_payment
  return (
    missed && (
      <Alert variant="error" role="status" className="bg-ui-bg-base">
        {t("recurring.pastDue", { amount: money(missed.amount), date: dayName(missed.due_date) })}
      </Alert>
    )
  )
}

function OpenChange({ subscription }: { subscription: Subscription }): ReactNode {
  const t = useText()
  const { request, state } = subscription
  if (!request && state !== "unknown") return null
  return (
    <Alert variant="warning" role="status" className="bg-ui-bg-base">
      {state === "unknown" && <p>{t("recurring.request.unknownText")}</p>}
      {request && (
        <p>
          {t(`recurring.request.${request.action}Text`, {
            amount: money(request.amount ?? subscription.amount),
            every: intervalName(t, request.every ?? subscription.every),
          })}
        </p>
      )}
      <TextLink to="/first-data/attention">{t("recurring.request.settle")}</TextLink>
    </Alert>
  )
}

/** The gateway's bill cannot be changed while it is in doubt, or on its way out. */
function offeredFor({ state, request, next_date }: Subscription): ChangeKind[] {
  if (!["active", "past_due", "unknown"].includes(state)) return []
  if (state === "unknown" || request?.action === "cancel") return ["cancel"]
  return next_date ? ["terms", "card", "cancel"] : ["card", "cancel"]
}

function Changes({ subscription }: { subscription: Subscription }): ReactNode {
  const t = useText()
  const [kind, setKind] = useState<ChangeKind | null>(null)
  const offered = offeredFor(subscription)
  return (
    <PermissionGuard permission="payment:update">
      {offered.length > 0 && (
        <div className="flex flex-wrap gap-2 px-6 py-4">
          {offered.map((each) => (
            <Button key={each} size="small" variant="secondary" onClick={() => setKind(each)}>
              {t(`recurring.change.${each}.open`)}
            </Button>
          ))}
        </div>
      )}
      {kind && (
        <ChangeDrawer subscription={subscription} kind={kind} onClose={() => setKind(null)} />
      )}
    </PermissionGuard>
  )
}
