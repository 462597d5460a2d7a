import { PermissionGuard } from "@medusajs/dashboard/hooks"
import { CheckCircleSolid, ExclamationCircleSolid } from "@medusajs/icons"
import { Alert, Button, Heading, toast } from "@medusajs/ui"
import { useState, type ReactNode } from "react"
import { Link } from "react-router-dom"
import { Facts } from "../components/facts"
import { FormDrawer } from "../components/form-drawer"
import { LongTextField, MoneyField } from "../components/inputs"
import { Note } from "../components/section"
import { Time } from "../components/time"
import { UserName } from "../components/user-name"
import { AtRiskBadge } from "../holds/words"
import { TO_ANSWER, useAnswer, type Action, type Entry } from "../hooks/attention"
import { useForm } from "../hooks/use-form"
import { useText, type TextKey } from "../hooks/use-text"
import { money } from "../lib/numbers"
import { dollarsIn } from "../lib/typed-fields"
import { lookupFacts } from "../transactions/facts"
import { OutcomeBadge } from "../transactions/words"
import { NextSteps } from "./next-steps"

/** Where money is unwanted, "retry" voids or refunds it, and may be the first try. */
function wordsOf({ kind }: Entry, action: Action): { label: TextKey; effect: TextKey } {
  const isUnwanted = kind === "reversal_failed" || kind === "approval_without_order"
  const name = action === "retry" && isUnwanted ? "reverse" : action
  return { label: `attention.action.${name}`, effect: `attention.effect.${name}` }
}

/** One entry of the list, with the buttons that resolve it. */
export function AttentionEntry({ entry, onOrder }: { entry: Entry; onOrder?: boolean }): ReactNode {
  const t = useText()
  const [action, setAction] = useState<Action | null>(null)
  const title = t.or(`attention.kind.${entry.kind}`, t("attention.title"))
  const { transaction } = entry
  const answerButton = (each: Action): ReactNode => (
    <PermissionGuard key={each} permissions={TO_ANSWER} requireAll>
      <Button size="small" variant="secondary" onClick={() => setAction(each)}>
        {t(wordsOf(entry, each).label, { amount: money(entry.amount) })}
      </Button>
    </PermissionGuard>
  )
  const asksForLookup = entry.actions.includes("went_through")

  return (
    <article aria-label={title} className="grid grid-cols-[15px_1fr] gap-x-3 px-6 py-4">
      {entry.status === "open" ? (
        <ExclamationCircleSolid className="text-ui-tag-orange-icon mt-1" />
      ) : (
        <CheckCircleSolid className="text-ui-fg-muted mt-1" />
      )}
      <div className="flex min-w-0 flex-col gap-y-3">
        <div>
          <div className="flex flex-wrap items-baseline justify-between gap-x-4">
            <Heading level={onOrder ? "h3" : "h2"} className="txt-compact-medium-plus">
              {title} · {money(entry.amount)} {entry.at_risk && <AtRiskBadge />}
            </Heading>
            <Note>
              <Time value={entry.created_at} />
            </Note>
          </div>
          {!onOrder && <Whose entry={entry} />}
          <Note>{entry.message}</Note>
        </div>
        {asksForLookup && <Lookup entry={entry} />}
        {entry.closed_at && (
          <Facts
            className="grid-cols-[120px_1fr]"
            facts={[
              [t(`attention.status.${entry.status}`), <Time value={entry.closed_at} />],
              [
                t("attention.closedBy"),
                entry.closed_by ? <UserName id={entry.closed_by} /> : t("attention.byItself"),
              ],
              [t("attention.note"), entry.note],
              [
                t("transactions.fact.outcome"),
                transaction?.resolved_at && <OutcomeBadge transaction={transaction} />,
              ],
            ]}
          />
        )}
        <div className="flex flex-wrap items-center gap-2 empty:hidden">
          {entry.actions.filter((each) => each !== "dismiss").map(answerButton)}
          <NextSteps entry={entry} />
          {entry.actions.includes("dismiss") && answerButton("dismiss")}
          {!onOrder && <Related entry={entry} />}
        </div>
      </div>
      {action && <AnswerDrawer entry={entry} action={action} onClose={() => setAction(null)} />}
    </article>
  )
}

function Whose({ entry: { order_display_id, customer } }: { entry: Entry }): ReactNode {
  const t = useText()
  if (!customer && !order_display_id) return null
  const order = order_display_id
    ? t("attention.order", { number: order_display_id })
    : t("attention.noOrder")
  return (
    <p className="txt-compact-small wrap-anywhere py-0.5">
      {[order, customer?.name, customer?.email].filter(Boolean).join(" · ")}
    </p>
  )
}

function Related({ entry: { order_id, transaction, group } }: { entry: Entry }): ReactNode {
  const t = useText()
  const link = "txt-compact-small-plus text-ui-fg-interactive px-1"
  return (
    <>
      {group && (
        <Link className={link} to={`/first-data/attention?group=${group}`}>
          {t("attention.group.view")}
        </Link>
      )}
      {order_id && (
        <Link className={link} to={`/orders/${order_id}`}>
          {t("common.viewOrder")}
        </Link>
      )}
      {transaction?.schedule_id && (
        <Link className={link} to={`/first-data/schedules/${transaction.schedule_id}`}>
          {t("attention.viewSchedule")}
        </Link>
      )}
      {transaction && (
        <Link className={link} to={`/first-data/transactions?q=${transaction.gateway_order_id}`}>
          {t("attention.viewTransactions")}
        </Link>
      )}
    </>
  )
}

function Lookup({ entry: { transaction } }: { entry: Entry }): ReactNode {
  const t = useText()
  return (
    transaction && (
      <div className="bg-ui-bg-subtle flex max-w-xl flex-col gap-y-2 rounded-lg border p-3">
        <p className="txt-compact-small-plus">
          {t(transaction.gateway === "clover" ? "attention.lookUpAtClover" : "attention.lookUp")}
        </p>
        <Facts className="grid-cols-[130px_1fr]" facts={lookupFacts(t, transaction)} />
      </div>
    )
  )
}

function AnswerDrawer(props: { entry: Entry; action: Action; onClose(): void }): ReactNode {
  const { entry, action, onClose } = props
  const t = useText()
  const answer = useAnswer(entry.id)
  const form = useForm({ note: "", amount: "" })
  const { label, effect } = wordsOf(entry, action)
  const amount = money(entry.amount)
  const asksForAmount = entry.kind === "captured_elsewhere" && action === "record"

  async function submit({ note, amount: typed }: typeof form.values): Promise<void> {
    const expected_amount = Number(entry.amount) > 0 ? entry.amount : undefined
    const reply = await answer.mutateAsync({
      action,
      note: note.trim() || undefined,
      expected_amount,
      amount: asksForAmount ? dollarsIn(t, "amount", typed) : undefined,
    })
    if (reply.entry.status === "open") toast.warning(t("attention.stillOpen"))
    else toast.success(t("attention.closed"))
  }

  return (
    <FormDrawer
      title={t(label, { amount })}
      form={form}
      onClose={onClose}
      submitLabel={t("common.confirm")}
      onSubmit={submit}
    >
      <Whose entry={entry} />
      <Note>{entry.message}</Note>
      {entry.at_risk && action === "capture" && (
        <Alert variant="warning">{t("order.capture.atRisk")}</Alert>
      )}
      {!entry.actions.includes("capture") && <Lookup entry={entry} />}
      <p className="txt-small">{t(effect, { amount })}</p>
      {entry.group && <p className="txt-small">{t("attention.group.effect")}</p>}
      {asksForAmount && <MoneyField label={t("attention.captured")} {...form.control("amount")} />}
      <LongTextField
        label={t("attention.note")}
        hint={t("attention.noteHint")}
        {...form.control("note")}
      />
    </FormDrawer>
  )
}
