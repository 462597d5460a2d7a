const PER_SECOND = 16
const AT_ONCE = 5

/** Counts the calls that carry the private token. It goes by real time, not the moved clock. */
export class RateLimits {
  counts = { calls: 0, rateLimited: 0, mostAtOnce: 0 }
  private arrivals: number[] = []
  private open = 0

  /** Gives the headers of a 429, or nothing for a call that may go on until `leave`. */
  enter(isEnforced: boolean): Record<string, string> | undefined {
    const now = performance.now()
    this.counts.calls++
    this.arrivals = this.arrivals.filter((at) => now - at < 1000)
    if (isEnforced && (this.open >= AT_ONCE || this.arrivals.length >= PER_SECOND)) {
      this.counts.rateLimited++
      return this.open >= AT_ONCE ? { "retry-after": "1" } : {}
    }
    this.arrivals.push(now)
    this.counts.mostAtOnce = Math.max(this.counts.mostAtOnce, ++this.open)
  }

  leave(): void {
    this.open--
  }

  reset(): void {
    this.counts = { calls: 0, rateLimited: 0, mostAtOnce: 0 }
    this.arrivals = []
  }
}
