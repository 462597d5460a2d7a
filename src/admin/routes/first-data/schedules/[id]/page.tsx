import type { ReactNode } from "react"
import { useParams } from "react-router-dom"
import { breadcrumb } from "../../../../components/breadcrumb"
import { Loaded } from "../../../../components/loaded"
import { useSchedule } from "../../../../hooks/recurring"
import { ScheduleDetails } from "../../../../recurring/schedule-details"

function Details({ id }: { id: string }): ReactNode {
  return (
    <Loaded query={useSchedule(id)}>
      {({ schedule }) => <ScheduleDetails schedule={schedule} />}
    </Loaded>
  )
}

export default function SchedulePage(): ReactNode {
  const { id = "" } = useParams()
  // The key keeps one schedule from standing in for another while that loads.
  return <Details key={id} id={id} />
}

export const handle = breadcrumb("recurring.schedules.one")
