const MAX_FAILURES = 3
/** One cart change makes up to three calculations in turn, and its lock lasts 10 s. */
const MAX_WASTED_MS = 5_000
const PAUSE_MS = 10_000

/** Keeps shoppers from waiting on a gateway that keeps failing. */
export class Breaker {
  #failures = 0
  #wastedMs = 0
  #pausedUntil = 0

  get isTripped(): boolean {
    return this.#failures >= MAX_FAILURES || this.#wastedMs >= MAX_WASTED_MS
  }

  /** Whether to make a call now. After each pause one call goes through, as a probe. */
  admits(): boolean {
    if (!this.isTripped) return true
    if (Date.now() < this.#pausedUntil) return false
    this.#pausedUntil = Date.now() + PAUSE_MS
    return true
  }

  succeeded(): void {
    this.#failures = 0
    this.#wastedMs = 0
  }

  failed(afterMs: number): void {
    this.#failures += 1
    this.#wastedMs += afterMs
    this.#pausedUntil = Date.now() + PAUSE_MS
  }
}
