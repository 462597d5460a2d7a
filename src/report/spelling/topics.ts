import { KINDS } from "../ledger"
import { ZONES } from "./zone"

/**
 * What is known of how a store's reports are written. A key is a topic, or a topic and the text
 * that it is about, as in `"type:ticket only": "charge"`.
 */
export type Spelling = Partial<Record<string, string>>

export const CHOICES = {
  type: [...KINDS, "voided_hold", "voided_charge", "voided_return", "other"],
  approval: ["approved", "declined", "voided"],
  zone: ZONES,
  dates: ["month_first", "day_first"],
  /** Whether a periodic bill's payments are under the bill's order number, or have their own. */
  bill_orders: ["bill", "own"],
} as const
export type Topic = keyof typeof CHOICES

/** Something that neither the ledger nor an earlier answer explains. */
export interface Question {
  key: string
  topic: Topic
  /** The type's word or the approval's form. */
  text: string
  choices: readonly string[]
  /** The first row that waits for the answer. */
  line: number
}

export function describeKey(key: string): Omit<Question, "line"> | undefined {
  const [, topic, text = ""] = /^(type|approval):(.{0,70})$/.exec(key) ?? [key, key]
  const isKnown =
    Object.hasOwn(CHOICES, topic ?? "") && (topic !== key || !/^(type|approval)$/.test(key))
  return isKnown
    ? { key, topic: topic as Topic, text, choices: CHOICES[topic as Topic] }
    : undefined
}

/** The manual's words for the types, in the Virtual Terminal and in the API, without spaces. */
const MANUAL_TYPES = new Map(
  Object.entries({
    ...{ authorizeonly: "hold", preauth: "hold", void: "void" },
    ...{ sale: "charge", ticketonly: "charge", forcedticket: "charge", postauth: "charge" },
    ...{ return: "return", credit: "return" },
  }),
)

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
