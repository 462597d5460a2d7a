import { setTimeout as sleep } from "node:timers/promises"

/** Calls `check` until it neither throws nor returns false, and returns its value. */
export async function eventually<T>(check: () => T | Promise<T>, timeoutMs = 30_000): Promise<T> {
  const deadline = Date.now() + timeoutMs
  for (;;) {
    try {
      const value = await check()
      if (value === false) throw new Error(`Still false after ${timeoutMs} ms: ${check}`)
      return value
    } catch (error) {
      if (Date.now() > deadline) throw error
    }
    await sleep(100)
  }
}
