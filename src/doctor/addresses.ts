import type { BillingAddress } from "../gateway"
import type { Examination } from "./examination"
import { findingOf } from "./findings"
import { ADDRESS, CARD, MILITARY_ADDRESS, PARCEL, TERRITORY_ADDRESS } from "./samples"

const FALLS_BACK = "No, so a card payment is sent again without the state:"

/** Each request differs only in its address from one that worked, so a refusal is about that. */
export async function askAboutPlaces(exam: Examination): Promise<void> {
  const { client, findings } = exam
  const hold = async (billing: BillingAddress): Promise<string> => {
    const [result] = await exam.open((order) => client.preauth({ card: CARD, billing, ...order }))
    return findingOf(result, "Yes.", FALLS_BACK)
  }
  if (exam.hasWorked("Preauth")) {
    findings.militaryState = await hold(MILITARY_ADDRESS)
    findings.territoryState = await hold(TERRITORY_ADDRESS)
  }

  const quote = ({ state, zip }: BillingAddress): ReturnType<typeof client.calcShipping> =>
    client.calcShipping({ ...PARCEL, total: 10, state, zip })
  if ((await quote(ADDRESS)).outcome !== "approved") return
  const refused = "No, unless your shipping file has no zone for all of the US:"
  findings.militaryShipping = findingOf(await quote(MILITARY_ADDRESS), "Yes.", refused)
}
