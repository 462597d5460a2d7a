import { NOT_ADMITTED } from "../gateway/reasons"
import { askAboutPlaces } from "./addresses"
import { tryShipping, calculateTax } from "./calculations"
import * as cards from "./cards"
import { takeChecks } from "./checks"
import type { Examination } from "./examination"
import { billPeriodically } from "./periodic-bills"

const OPERATIONS = [
  cards.captureAndCredit,
  cards.sellAndVoid,
  cards.tryDirectEntry,
  cards.tryModes,
  takeChecks,
  billPeriodically,
  calculateTax,
  tryShipping,
]
const LIVE_ONLY = [cards.askAboutHolds, askAboutPlaces, cards.askAboutSettlement]

/** One request at a time. Returns false if the first got nowhere. */
export async function examine(exam: Examination): Promise<boolean> {
  const { reason } = await cards.validateCard(exam)
  // A refused certificate can look like an empty reply, and a silent server would take an hour.
  const isSilent = reason === "timeout" || reason === "connection_lost"
  if (isSilent || NOT_ADMITTED.includes(reason)) return false

  for (const step of [...OPERATIONS, ...(exam.isLive ? LIVE_ONLY : [])]) await step(exam)
  return true
}
