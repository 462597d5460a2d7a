import { checkout } from "./checkout"
import { claims, exchanges } from "./claims"
import { customers, transfers } from "./customers"
import { dashboard } from "./dashboard"
import { drafts } from "./drafts"
import { edits } from "./edits"
import type { Moves } from "./move"
import { office } from "./office"
import { orders } from "./orders"
import { parcels } from "./parcels"
import { payments } from "./payments"
import { returns } from "./returns"
import { schedules } from "./subscriptions"

/** Every story has these. */
export const BASICS: Moves = {
  ...checkout,
  ...drafts,
  ...payments,
  ...orders,
  ...schedules,
  ...office,
}

/** A story has each of these by this chance. With fewer subjects it gets further in each. */
export const SUBJECTS: { moves: Moves; chance: number }[] = [
  { moves: { ...parcels, ...returns }, chance: 0.4 },
  { moves: { ...parcels, ...returns, ...claims }, chance: 0.3 },
  { moves: { ...parcels, ...returns, ...exchanges }, chance: 0.3 },
  { moves: edits, chance: 0.6 },
  { moves: transfers, chance: 0.35 },
  { moves: customers, chance: 0.25 },
  { moves: dashboard, chance: 0.4 },
]

export const MOVES: Moves = Object.assign({}, BASICS, ...SUBJECTS.map(({ moves }) => moves))

export const PLAYED = new Set(Object.values(MOVES).flatMap(({ route }) => route ?? []))
