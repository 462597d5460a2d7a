import type { EntryGroup, Finding } from "../../modules/first-data/attention-list"
import type { AttentionEntry } from "../../modules/first-data/models/attention"
import type { Services } from "../medusa"
import { announceEntries } from "./audit"

// One change of the store can open an entry for each of 500 subscriptions. The list shows one.

export const standsForGroup = ({ subject, group_key }: AttentionEntry): boolean =>
  subject === group_key

/** Keeps one entry open for each group that has any. */
export async function syncGroups(services: Services): Promise<void> {
  const { attention } = services.first_data
  const { groups, standIns } = await attention.openGroups()
  for (const key of new Set([...groups.keys(), ...standIns.map(({ subject }) => subject)])) {
    const group = groups.get(key)
    const standIn = standIns.find(({ subject }) => subject === key)
    const findings = group ? [findingOn(group, standIn)] : []
    await announceEntries(services, await attention.sync(key, findings))
  }
}

function findingOn(
  { oldest, count, amount_cents }: EntryGroup,
  standIn: AttentionEntry | undefined,
): Finding {
  const isAlone = count === 1
  return {
    kind: oldest.kind,
    group_key: oldest.group_key,
    // It stays the same entry while its members come and go.
    about_id: standIn?.about_id ?? oldest.id,
    amount_cents,
    message: isAlone
      ? oldest.message
      : `This concerns ${count} subscriptions. The first of them: ${oldest.message}`,
    order_id: isAlone ? oldest.order_id : null,
    cart_id: isAlone ? oldest.cart_id : null,
    transaction_id: isAlone ? oldest.transaction_id : null,
  }
}
