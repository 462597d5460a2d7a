import { MINUTE } from "../support/money"
import type { Dice } from "./dice"

const BASKETS: Record<string, number>[] = [
  { mug: 1, beans: 1 },
  { mug: 2, kettle: 1, filters: 3 },
  { beans: 3, guide: 1 },
  { grinder: 2 },
  { guide: 3 },
  { "coffee-club": 1, mug: 2 },
]

/** What stays the same through a story. */
export function setupFrom(dice: Dice) {
  const basket = dice.pick(BASKETS)
  return {
    start: dice.pick(["cart", "cart", "cart", "draft"]),
    basket,
    provider: dice.pick(["card", "card", "card", "card", "card", "check", "system"]),
    capture: dice.pick(["manual", "manual", "manual", "automatic"]),
    captureOnFulfillment: dice.chance(0.35),
    discounted: dice.chance(0.4),
    loggedIn: dice.chance("coffee-club" in basket ? 0.6 : 0.1),
    /** The merchant goes on amending a change for long before it ends. */
    isFussy: dice.chance(0.3),
    /** How likely each call is to be spoiled, and the store's own hook to fail. */
    badLuck: dice.pick([0.05, 0.15, 0.15, 0.45]),
    voidPreauth: !dice.chance(0.35),
    /** Where cards go at first. */
    cardGateway: dice.pick(["global_gateway", "clover"]),
    /** What is not known about Clover. */
    clover: {
      cloverVoid: dice.pick(["refunded", "reversed", "missing", "refused"] as const),
      cloverIdempotency: dice.pick(["charges", "all", "none"] as const),
      cloverListsDeclines: !dice.chance(0.5),
      cloverListDelayMs: dice.pick([0, 0, 2 * MINUTE, 7 * MINUTE]),
      cloverPartialCapture: dice.pick([
        "keeps-amount",
        "lowers-amount",
        "keeps-hold",
        "no-partial-refund",
      ] as const),
      cloverBadCapture: dice.pick(["coded", "vague", "approved"] as const),
      cloverFields: dice.pick(["2024", "2023", "2021"] as const),
    },
  }
}

export type Setup = ReturnType<typeof setupFrom>
