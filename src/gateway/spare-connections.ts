import { Connection, type Endpoint } from "./connection"

/** Far below the time after which a server or a firewall drops an idle connection unannounced. */
export const MAX_IDLE_MS = 5_000
/** A flood of requests must not become a flood of handshakes at the gateway. */
export const MAX_SPARES = 16

/** Connections that were opened ahead of their calls. Each is new, and is used once. */
export class SpareConnections {
  readonly #endpoint: Endpoint
  /** Oldest first, each with the timer that ends it. */
  readonly #spares = new Map<Connection, NodeJS.Timeout>()
  #wanted = 0

  constructor(endpoint: Endpoint) {
    this.#endpoint = endpoint
  }

  /** Opens one, for a call that will be made before `until` aborts, or not at all. */
  open(until: AbortSignal): void {
    if (until.aborted || this.#spares.size >= MAX_SPARES) return
    const spare = new Connection(this.#endpoint)
    const drop = (): void => this.#remove(spare)?.close()
    this.#spares.set(spare, setTimeout(drop, MAX_IDLE_MS))
    spare.socket.once("close", drop)

    this.#wanted++
    until.addEventListener("abort", () => {
      this.#wanted--
      // Calls take the oldest, so this caller's own may be the one that another now counts on.
      if (this.#spares.size > this.#wanted) this.take()?.close()
    })
  }

  take(): Connection | undefined {
    const [oldest] = this.#spares.keys()
    return oldest && this.#remove(oldest)
  }

  #remove(spare: Connection): Connection | undefined {
    clearTimeout(this.#spares.get(spare))
    return this.#spares.delete(spare) ? spare : undefined
  }
}
