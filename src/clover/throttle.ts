/** Waits for a turn to call Clover, and gives the function that ends the turn. */
export type Throttle = (signal: AbortSignal) => Promise<() => void>

/** What Clover allows one private token. */
export const RATE_LIMITS = Object.freeze({ perSecond: 16, atOnce: 5 })

/**
 * Keeps one process within the limits, first come first served. When a call reached Clover is
 * known only to lie before its end, so it counts until a second after that.
 */
export function createThrottle(): Throttle {
  const waiting = new Set<() => void>()
  let open = 0
  let endings: number[] = []
  let timer: NodeJS.Timeout | undefined

  function admit(): void {
    clearTimeout(timer)
    const now = performance.now()
    endings = endings.filter((at) => now - at < 1000)
    for (const start of waiting) {
      if (open >= RATE_LIMITS.atOnce || open + endings.length >= RATE_LIMITS.perSecond) break
      waiting.delete(start)
      open++
      start()
    }
    const [oldest] = endings
    if (waiting.size > 0 && oldest !== undefined) timer = setTimeout(admit, oldest + 1000 - now)
  }

  function release(): void {
    open--
    endings.push(performance.now())
    admit()
  }

  return (signal) =>
    new Promise((resolve, reject) => {
      signal.throwIfAborted()
      const start = (): void => resolve(release)
      signal.addEventListener("abort", () => waiting.delete(start) && reject(signal.reason))
      waiting.add(start)
      admit()
    })
}
