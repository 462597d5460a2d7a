import { useState, type ReactNode } from "react"
import { Amount } from "../components/amount"
import { Empty } from "../components/empty"
import { Loaded } from "../components/loaded"
import { Pager } from "../components/pager"
import { useSubscriptions, type Subscription } from "../hooks/subscriptions"
import { useText } from "../hooks/use-text"
import { OrderLink } from "./order-link"
import { Rows, type Column } from "../components/rows"
import { dayName, intervalName, SubscriptionLink, SubscriptionState } from "./words"

const PAGE_SIZE = 20

export function Subscriptions({ state }: { state?: Subscription["state"] }): ReactNode {
  const t = useText()
  const [page, setPage] = useState(0)
  const query = useSubscriptions({ state, limit: PAGE_SIZE, offset: page * PAGE_SIZE })
  const columns: Column<Subscription>[] = [
    [t("recurring.fact.items"), ({ id, title }) => <SubscriptionLink id={id} title={title} />],
    [t("recurring.fact.state"), (row) => <SubscriptionState subscription={row} />],
    [t("transactions.fact.amount"), (row) => <Amount of={row} />],
    [t("recurring.fact.every"), ({ every }) => intervalName(t, every)],
    [t("recurring.fact.next"), ({ next_date }) => next_date && dayName(next_date)],
    [
      t("transactions.fact.order"),
      ({ order_id }) => order_id && <OrderLink id={order_id} among={query.data?.schedules} />,
    ],
  ]
  return (
    <Loaded query={query}>
      {({ schedules: subscriptions, count }) => (
        <div className="divide-y">
          {count ? (
            <Rows rows={subscriptions} columns={columns} />
          ) : (
            <Empty
              title={t("recurring.schedules.empty")}
              message={t("recurring.schedules.emptyText")}
            />
          )}
          <Pager count={count} pageSize={PAGE_SIZE} page={page} onChange={setPage} />
        </div>
      )}
    </Loaded>
  )
}
