import { crc32 } from "node:zlib"
import { LRUCache } from "lru-cache"
import { DAY_MS, MINUTE_MS } from "../dates"
import { within } from "./deadline"
import type { CalcAnswer } from "./calculation"

/** The part of Medusa's caching module that is used. */
export interface SharedCache {
  get(options: { key: string }): Promise<unknown>
  set(options: { key: string; data: object; ttl: number; tags: string[] }): Promise<void>
}

interface CacheEntry {
  key: string
  answer: CalcAnswer
  at: number
}

/** A refusal is often followed by a corrected file, so it is asked about again sooner. */
const FRESH_MS: Record<CalcAnswer["kind"], number> = {
  figure: 60 * MINUTE_MS,
  refusal: 10 * MINUTE_MS,
}
/** How long an answer may stand in for the gateway in an outage. */
const RECENT_MS = DAY_MS
const SHARED_WAIT_MS = 300
export const MAX_ENTRIES = 10_000

const isFresh = ({ answer, at }: CacheEntry): boolean => Date.now() - at < FRESH_MS[answer.kind]

/** Medusa's cache has no limit for one user of it, so keys share a fixed number of slots. */
const slotOf = (key: string): string => `first-data:quote:${crc32(key) % MAX_ENTRIES}`

/** The gateway's answers, in this process and in the cache that the servers share, if any. */
export class AnswerCache {
  readonly #local = new LRUCache<string, CacheEntry>({ max: MAX_ENTRIES })
  readonly #shared: SharedCache | undefined

  constructor(shared?: SharedCache) {
    this.#shared = shared
  }

  /** The newest answer of the last day, and whether it is new enough not to ask again. */
  async get(key: string): Promise<{ answer: CalcAnswer; isFresh: boolean } | undefined> {
    let entry = this.#local.get(key)
    if (!entry || !isFresh(entry)) {
      const shared = await this.#getShared(key)
      if (shared && shared.at > (entry?.at ?? 0)) {
        entry = shared
        this.#local.set(key, shared)
      }
    }
    if (!entry || Date.now() - entry.at >= RECENT_MS) return undefined
    return { answer: entry.answer, isFresh: isFresh(entry) }
  }

  set(key: string, answer: CalcAnswer): void {
    const entry = { key, answer, at: Date.now() }
    this.#local.set(key, entry)
    // Without `tags` Medusa would search the entry for entities. A lost write costs one more call.
    this.#shared
      ?.set({ key: slotOf(key), data: entry, ttl: RECENT_MS / 1000, tags: [] })
      .catch(() => {})
  }

  async #getShared(key: string): Promise<CacheEntry | undefined> {
    if (!this.#shared) return undefined
    const reading = this.#shared.get({ key: slotOf(key) }).catch(() => undefined)
    const entry = (await within(SHARED_WAIT_MS, reading)) as CacheEntry | null | undefined
    return entry?.key === key ? entry : undefined
  }
}
