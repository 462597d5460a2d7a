import fc from "fast-check"

const REAL_FAULTS = ["drop-before", "drop-after", "garbage", "http-500", "decline"] as const

/** Most calls go well. */
const fault = fc.oneof(
  { weight: 3, arbitrary: fc.constant(null) },
  { weight: 1, arbitrary: fc.constantFrom(...REAL_FAULTS) },
)

const KINDS = {
  pay: 5,
  capture: 4,
  refund: 4,
  cancel: 1,
  edit: 2,
  settle: 1,
  sweep: 2,
  answer: 3,
} as const

const step = fc.record({
  kind: fc.oneof(
    ...Object.entries(KINDS).map(([kind, weight]) => ({
      weight,
      arbitrary: fc.constant(kind as keyof typeof KINDS),
    })),
  ),
  /** For the step's first call to the gateway, and for a Void that follows it. */
  faults: fc.tuple(fault, fault),
  /** How many times the same request is sent at once. */
  repeats: fc.constantFrom(1, 1, 1, 2, 3),
  /** Of the most that can be captured or refunded. */
  share: fc.constantFrom(1, 1, 0.5, 0.333, 0.1),
  quantity: fc.integer({ min: 1, max: 4 }),
  /** What goes wrong with a payment, apart from the gateway. */
  trouble: fc.constantFrom(null, null, null, null, "wrong-code", "flagged", "hook-fails"),
})

/** The life of one cart. */
const story = fc.record({
  capture: fc.constantFrom("manual", "manual", "automatic"),
  method: fc.constantFrom("card", "card", "card", "check"),
  discounted: fc.boolean(),
  steps: fc.array(step, { minLength: 6, maxLength: 14, size: "max" }),
})

type ValueOf<T> = T extends fc.Arbitrary<infer Value> ? Value : never
export type Step = ValueOf<typeof step>
export type Story = ValueOf<typeof story>

/** Stories with this many steps in all. One seed always gives the same. */
export function storiesFor(seed: number, operations: number): Story[] {
  let left = operations
  return fc
    .sample(story, { seed, numRuns: Math.ceil(operations / 6), unbiased: true })
    .map((each) => {
      const steps = each.steps.slice(0, left)
      left -= steps.length
      return { ...each, steps }
    })
    .filter(({ steps }) => steps.length > 0)
}
