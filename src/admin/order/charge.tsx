import { PermissionGuard } from "@medusajs/dashboard/hooks"
import { Button, clx, StatusBadge } from "@medusajs/ui"
import { useState, type ComponentProps, type ReactNode } from "react"
import { Facts } from "../components/facts"
import { Note } from "../components/section"
import type { Charge } from "../hooks/order"
import { useText } from "../hooks/use-text"
import { centsOf, money } from "../lib/numbers"
import { accountIdFacts, idFact, paymentFacts } from "../transactions/facts"
import { isSubmitted, tenderName } from "../transactions/words"
import { AmountDrawer, type AmountAction } from "./amount-drawer"
import { CheckActions } from "./check/actions"
import { Timeline } from "./timeline"

export const WARNING_DAYS = 2

const COLORS = {
  authorized: "orange",
  at_risk: "red",
  captured: "green",
  submitted: "blue",
  refunded: "grey",
  in_flight: "blue",
  unknown: "orange",
  voided: "grey",
  expiring: "grey",
  refused: "red",
  returned: "red",
} satisfies Record<string, ComponentProps<typeof StatusBadge>["color"]>

function stateOf({ status, opening, captured, refunded, at_risk }: Charge): keyof typeof COLORS {
  if (at_risk) return "at_risk"
  if (status !== "captured") return status
  if (refunded === captured) return "refunded"
  return isSubmitted(opening) ? "submitted" : "captured"
}

interface Props {
  charge: Charge
  /** What the order owes its customer, in dollars. */
  overpaid: string
}

/** One payment, or one attempt at it. */
export function ChargeBlock({ charge, overpaid }: Props): ReactNode {
  const t = useText()
  const { opening, days_left } = charge
  const state = stateOf(charge)
  const tender = tenderName(t, opening)
  const unlessZero = (cents: number): string | false => cents > 0 && money(cents / 100)
  const captured = centsOf(charge.captured)
  const returned = charge.follow_ups.find(
    (each) => each.operation === "check_return" && !each.taken_back_at,
  )
  const daysLeft = days_left !== null && (
    <span className={clx(days_left <= WARNING_DAYS && "text-ui-fg-error")}>
      {charge.at_risk ? t("order.overdue") : t("order.daysLeft", { count: days_left })}
    </span>
  )

  return (
    <div role="group" aria-label={tender} className="flex flex-col gap-y-4 px-6 py-4">
      <div className="flex items-center justify-between gap-x-2">
        <p className="txt-compact-small-plus">{tender}</p>
        <StatusBadge color={COLORS[state]}>{t(`order.state.${state}`)}</StatusBadge>
      </div>
      {state === "submitted" && <Note>{t("order.submitted")}</Note>}
      {returned && <Note>{t("order.returned")}</Note>}
      <Facts
        facts={[
          [t("transactions.fact.resolution_note"), returned?.resolution_note],
          [t("order.timeToCapture"), daysLeft],
          [t("order.captured"), opening.method === "card" && unlessZero(captured)],
          [t("order.released"), captured > 0 && unlessZero(centsOf(opening.amount) - captured)],
          [t("order.refunded"), state !== "returned" && unlessZero(centsOf(charge.refunded))],
          ...paymentFacts(t, opening),
          idFact(t, opening, "gateway_order_id"),
          ...accountIdFacts(t, opening),
        ]}
      />
      <ChargeActions charge={charge} overpaid={overpaid} />
      <Timeline transactions={[opening, ...charge.follow_ups]} />
    </div>
  )
}

function ChargeActions({ charge, overpaid }: Props): ReactNode {
  const t = useText()
  const [open, setOpen] = useState<AmountAction | null>(null)
  const offered = [
    { action: "capture", most: charge.capturable, due: charge.capturable ?? "0" },
    { action: "refund", most: charge.refundable, due: overpaid },
  ] as const
  return (
    <div className="flex flex-wrap gap-2 empty:hidden">
      {offered.map(
        ({ action, most, due }) =>
          most && (
            <PermissionGuard
              key={action}
              permissions={[`${action}:create`, "order:update"]}
              requireAll
            >
              <Button
                size="small"
                variant="secondary"
                onClick={() => setOpen({ action, most, due })}
              >
                {t(`order.${action}.open`)}
              </Button>
            </PermissionGuard>
          ),
      )}
      {charge.opening.method === "check" && <CheckActions charge={charge} />}
      {open && <AmountDrawer {...open} charge={charge} onClose={() => setOpen(null)} />}
    </div>
  )
}
