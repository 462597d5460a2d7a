import { TRANSACTION_KINDS } from "../ledger"
import { TIME_ZONES } from "./zone"

export const ANSWERS_BY_TOPIC = {
  type: [...TRANSACTION_KINDS, "voided_hold", "voided_charge", "voided_return", "other"],
  approval: ["approved", "declined", "voided"],
  zone: TIME_ZONES,
  dates: ["month_first", "day_first"],
  /** Whether a subscription's payments are under its order number, or have their own. */
  bill_orders: ["bill", "own"],
} as const
type Topic = keyof typeof ANSWERS_BY_TOPIC
export type WordTopic = Extract<Topic, "type" | "approval">

/** Something that neither the ledger nor an earlier answer explains. */
export interface SpellingQuestion {
  key: string
  topic: Topic
  /** The type's word or the approval's form. */
  text: string
  choices: readonly string[]
  /** The first row that waits for the answer. */
  line: number
}

export function describeKey(key: string): Omit<SpellingQuestion, "line"> | undefined {
  const [, name = key, text] = /^(type|approval):(.{0,70})$/.exec(key) ?? []
  const lacksText = (name === "type" || name === "approval") && text === undefined
  if (lacksText || !Object.hasOwn(ANSWERS_BY_TOPIC, name)) return undefined
  const topic = name as Topic
  return { key, topic, text: text ?? "", choices: ANSWERS_BY_TOPIC[topic] }
}

/** The manual's words for the types, in the Virtual Terminal and in the API, without spaces. */
const MANUAL_TYPES = new Map([
  ["authorizeonly", "hold"],
  ["preauth", "hold"],
  ["sale", "charge"],
  ["ticketonly", "charge"],
  ["forcedticket", "charge"],
  ["postauth", "charge"],
  ["return", "return"],
  ["credit", "return"],
  ["void", "void"],
])

/** What the manual says a type's word means. It knows of no charge with a negative amount. */
export function typeByManual(word: string): string | undefined {
  const letters = word.replace(/[^\p{L}\d]/gu, "")
  const unmarked = letters.replace(/^voided|voided$/, "")
  const meaning = MANUAL_TYPES.get(unmarked)
  if (word.endsWith(" -") && (meaning === "hold" || meaning === "charge")) return undefined
  return meaning && meaning !== "void" && unmarked !== letters ? `voided_${meaning}` : meaning
}

/** What an approval means if it has one of the words with which the gateway answers a request. */
export function approvalByManual(form: string): string | undefined {
  if (/\b(declined|fraud|duplicate)\b/.test(form)) return "declined"
  if (/\bvoided\b/.test(form)) return "voided"
  return /^(approved|submitted|accepted)$/.test(form) ? "approved" : undefined
}
