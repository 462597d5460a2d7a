import type { TestStore } from "../integration-tests/support/store"
import type { Contender } from "./measure"

export const ROUND_TRIP_MS = 60

/** The same contender, with the gateway a round trip away for the part that is timed. */
export function acrossNetwork({ simulator }: TestStore, contender: Contender): Contender {
  return async (round) => {
    const timed = await contender(round)
    await simulator.behave({ roundTripMs: ROUND_TRIP_MS })
    const after = (): Promise<unknown> =>
      Promise.all([timed.after?.(), simulator.behave({ roundTripMs: 0 })])
    return Object.assign(() => timed(), { after })
  }
}
