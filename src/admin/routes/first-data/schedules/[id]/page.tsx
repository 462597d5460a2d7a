import type { ReactNode } from "react"
import { useParams } from "react-router-dom"
import { breadcrumb } from "../../../../components/breadcrumb"
import { Loaded } from "../../../../components/loaded"
import { useSubscription } from "../../../../hooks/subscriptions"
import { SubscriptionDetails } from "../../../../subscriptions/details"

function Details({ id }: { id: string }): ReactNode {
  return (
    <Loaded query={useSubscription(id)}>
      {({ schedule }) => <SubscriptionDetails subscription={schedule} />}
    </Loaded>
  )
}

export default function SubscriptionPage(): ReactNode {
  const { id = "" } = useParams()
  // The key keeps one subscription from standing in for another while that loads.
  return <Details key={id} id={id} />
}

export const handle = breadcrumb("recurring.schedules.one")
