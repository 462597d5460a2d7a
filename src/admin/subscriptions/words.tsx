import { Badge, StatusBadge } from "@medusajs/ui"
import type { ReactNode } from "react"
import { Link } from "react-router-dom"
import type { Plan, Subscription } from "../hooks/subscriptions"
import { useText, type Translate } from "../hooks/use-text"

// A date without a time is parsed as midnight UTC. In any other zone it could show as another day.
const DAYS = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeZone: "UTC" })

const COLORS = {
  active: "green",
  past_due: "red",
  unknown: "orange",
  finished: "grey",
  canceled: "grey",
  not_started: "red",
} as const

export function dayName(day: string): string {
  return DAYS.format(new Date(day))
}

export function intervalName(t: Translate, { count, unit }: Plan["every"]): string {
  return t(`recurring.every.${unit}`, { count })
}

export function TextLink({ to, children }: { to: string; children: ReactNode }): ReactNode {
  return (
    <Link className="text-ui-fg-interactive" to={to}>
      {children}
    </Link>
  )
}

export function SubscriptionLink({ id, title }: Pick<Subscription, "id" | "title">): ReactNode {
  return <TextLink to={`/first-data/schedules/${id}`}>{title}</TextLink>
}

/** A request stands beside the state and never in its place: the gateway has not done it yet. */
export function SubscriptionState({
  subscription: { state, request },
}: {
  subscription: Subscription
}): ReactNode {
  const t = useText()
  return (
    <span className="flex flex-wrap items-center gap-1.5 whitespace-nowrap">
      <StatusBadge color={COLORS[state]}>{t(`recurring.state.${state}`)}</StatusBadge>
      {request && (
        <Badge size="2xsmall" color="orange">
          {t(`recurring.request.${request.action}`)}
        </Badge>
      )}
    </span>
  )
}
