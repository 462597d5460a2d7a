import { PermissionGuard } from "@medusajs/dashboard/hooks"
import { CheckCircleSolid, ExclamationCircleSolid } from "@medusajs/icons"
import { Button, Heading, toast } from "@medusajs/ui"
import { useState, type ReactNode } from "react"
import { Link } from "react-router-dom"
import { Facts } from "../components/facts"
import { FormDrawer } from "../components/form-drawer"
import { LongTextField } from "../components/inputs"
import { Note } from "../components/section"
import { Time } from "../components/time"
import { UserName } from "../components/user-name"
import { TO_ANSWER, useAnswer, type Action, type Entry } from "../hooks/attention"
import { useForm } from "../hooks/use-form"
import { useText } from "../hooks/use-text"
import { money } from "../lib/numbers"
import { lookupFacts } from "../transactions/facts"
import { OutcomeBadge } from "../transactions/words"

/** One entry of the list, with the buttons that settle it. */
export function AttentionEntry({ entry, onOrder }: { entry: Entry; onOrder?: boolean }): ReactNode {
  const t = useText()
  const [action, setAction] = useState<Action | null>(null)
  const title = t.or(`attention.kind.${entry.kind}`, t("attention.title"))
  const { transaction } = entry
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
              {title} · {money(entry.amount)}
            </Heading>
            <Note>
              <Time value={entry.created_at} />
            </Note>
          </div>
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
          <PermissionGuard permissions={TO_ANSWER} requireAll>
            {entry.actions.map((each) => (
              <Button key={each} size="small" variant="secondary" onClick={() => setAction(each)}>
                {t.or(`attention.action.${each}`, each)}
              </Button>
            ))}
          </PermissionGuard>
          {!onOrder && <Related entry={entry} />}
        </div>
      </div>
      {action && <AnswerDrawer entry={entry} action={action} onClose={() => setAction(null)} />}
    </article>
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
  const form = useForm({ note: "" })
  const title = t.or(`attention.action.${action}`, action)

  async function submit({ note }: { note: string }): Promise<void> {
    const reply = await answer.mutateAsync({ action, note: note.trim() || undefined })
    if (reply.entry.status === "open") toast.warning(t("attention.stillOpen"))
    else toast.success(t("attention.closed"))
  }

  return (
    <FormDrawer
      title={title}
      form={form}
      onClose={onClose}
      submitLabel={t("common.confirm")}
      onSubmit={submit}
    >
      <Note>{entry.message}</Note>
      <Lookup entry={entry} />
      <p className="txt-small">{t.or(`attention.effect.${action}`, "")}</p>
      {entry.group && <p className="txt-small">{t("attention.group.effect")}</p>}
      <LongTextField
        label={t("attention.note")}
        hint={t("attention.noteHint")}
        {...form.control("note")}
      />
    </FormDrawer>
  )
}
