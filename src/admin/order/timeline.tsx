import { useState, type ReactNode } from "react"
import { Time } from "../components/time"
import { UserName } from "../components/user-name"
import { useText } from "../hooks/use-text"
import { TransactionDetails } from "../transactions/details"
import { TakeBackTransaction } from "../transactions/take-back"
import { OutcomeBadge, transactionName, type Transaction } from "../transactions/words"

function needsExplaining({ outcome, reason, takes_back }: Transaction): boolean {
  return outcome !== "approved" || reason === "virtual_terminal" || takes_back !== null
}

export function Timeline({ transactions }: { transactions: Transaction[] }): ReactNode {
  const t = useText()
  const [openedId, setOpenedId] = useState<string | null>(null)
  const opened = transactions.find(({ id }) => id === openedId)
  return (
    <>
      <ol aria-label={t("order.timeline")}>
        {transactions.map((transaction) => (
          <li key={transaction.id} className="group grid grid-cols-[8px_1fr] gap-x-3">
            <div aria-hidden className="flex flex-col items-center gap-y-1.5 pt-2">
              <span className="bg-ui-tag-neutral-icon size-1.5 rounded-full" />
              <span className="bg-ui-border-base w-px flex-1 group-last:hidden" />
            </div>
            <div className="txt-compact-small text-ui-fg-subtle min-w-0 pb-3 group-last:pb-0">
              <div className="flex items-center justify-between gap-x-2">
                <button
                  type="button"
                  className="txt-compact-small-plus text-ui-fg-base cursor-pointer text-left hover:underline"
                  onClick={() => setOpenedId(transaction.id)}
                >
                  {transactionName(t, transaction)}
                </button>
                {(transaction.operation !== "check_return" || transaction.taken_back_at) && (
                  <OutcomeBadge transaction={transaction} />
                )}
              </div>
              <Time value={transaction.created_at} />
              <p className="flex flex-wrap gap-x-3">
                {(["reference", "approval_code"] as const).map(
                  (name) =>
                    transaction[name] && (
                      <span key={name}>
                        {t(`transactions.fact.${name}`)} {transaction[name]}
                      </span>
                    ),
                )}
              </p>
              {needsExplaining(transaction) && <p>{transaction.message}</p>}
              {transaction.takes_back && (
                <p className="wrap-anywhere">
                  <UserName id={transaction.resolved_by ?? ""} />: {transaction.resolution_note}
                </p>
              )}
              <TakeBackTransaction transaction={transaction} />
            </div>
          </li>
        ))}
      </ol>
      {opened && <TransactionDetails transaction={opened} onClose={() => setOpenedId(null)} />}
    </>
  )
}
