import { Breaker } from "./breaker"
import { AnswerCache, type SharedCache } from "./cache"
import { within } from "./deadline"
import { failure } from "./calculation"
import type {
  CalcAnswer,
  Calculator,
  CalcFailure,
  Calculation,
  CalcResult,
  RuleTexts,
} from "./calculation"

/** How long a shopper waits. The cart is locked meanwhile, for 10 s at most. */
export const DEADLINE_MS = 3_000
/** A call outlives the shopper's wait, so that a slow answer is there for the next try. */
const CALL_TIMEOUT_MS = 15_000

/** The gateway account in use, as one version of the settings describes it. */
export interface QuoteAccount {
  /** Differs whenever the settings do. Nothing learned under another scope is used. */
  scope: string
  connect(): Promise<Calculator | CalcFailure>
  /** What to price from in an outage, if the merchant chose to. */
  fallback: RuleTexts | null
}

export type QuoteSource = "gateway" | "recent_answer" | "rule_files"
export type RateQuote = (CalcAnswer & { source: QuoteSource }) | CalcFailure

const keyOf = ({ key }: Calculation, { scope }: QuoteAccount): string => `${scope}|${key}`

/** Fetches prices and rates with as few calls, and as little waiting, as it can. */
export class QuoteFetcher {
  readonly #cache: AnswerCache
  readonly #warn: (message: string) => void
  readonly #pending = new Map<string, Promise<RateQuote>>()
  #current?: { scope: string; breaker: Breaker }

  constructor(warn: (message: string) => void, shared?: SharedCache) {
    this.#warn = warn
    this.#cache = new AnswerCache(shared)
  }

  /** Identical calculations share one result: while it is awaited, and until `until` aborts. */
  fetch(calc: Calculation, account: QuoteAccount, until?: AbortSignal): Promise<RateQuote> {
    const key = keyOf(calc, account)
    const joined = this.#pending.get(key)
    if (joined) return joined
    const forget = (): void => void this.#pending.delete(key)
    const pending = this.#answer(calc, account, until).finally(() => {
      if (until && !until.aborted) until.addEventListener("abort", forget)
      else forget()
    })
    this.#pending.set(key, pending)
    return pending
  }

  /** Connects for a calculation that is about to be made, unless it is known to need no call. */
  async connectAhead(account: QuoteAccount, until: AbortSignal, calc?: Calculation): Promise<void> {
    const known = calc && (await this.#cache.get(keyOf(calc, account)))
    if (known?.isFresh || this.#breakerOf(account).isTripped) return
    const client = await account.connect()
    if (!("kind" in client)) client.connectAhead(until)
  }

  async #answer(calc: Calculation, account: QuoteAccount, until?: AbortSignal): Promise<RateQuote> {
    const known = await this.#cache.get(keyOf(calc, account))
    if (known?.isFresh) return { ...known.answer, source: "gateway" }
    const result = await this.#call(calc, account, until)
    if (result.kind !== "failure") return { ...result, source: "gateway" }

    if (known) {
      this.#warn(`${result.cause} A recent answer was used.`)
      return { ...known.answer, source: "recent_answer" }
    }
    const saved = account.fallback && calc.fromRules(account.fallback)
    if (saved && saved.kind !== "failure") {
      this.#warn(`${result.cause} The saved rule files were used.`)
      return { ...saved, source: "rule_files" }
    }
    const cause = saved ? `${result.cause} ${saved.cause}` : result.cause
    this.#warn(`${cause} The change was refused.`)
    return { ...result, cause }
  }

  async #call(calc: Calculation, account: QuoteAccount, until?: AbortSignal): Promise<CalcResult> {
    const breaker = this.#breakerOf(account)
    if (!breaker.admits()) return failure("The gateway keeps failing, so calls to it are paused.")
    const client = await account.connect()
    if ("kind" in client) return client
    // A calculation that is made early must not use up the connection that waits for a later one.
    if (until) client.connectAhead(until)

    const started = Date.now()
    const call = calc.fromGateway(client, CALL_TIMEOUT_MS).then((result) => {
      if (result.kind !== "failure") this.#cache.set(keyOf(calc, account), result)
      return result
    })
    const result =
      (await within(DEADLINE_MS, call)) ??
      failure(`The gateway did not answer within ${DEADLINE_MS / 1000} seconds.`, true)
    if (result.kind === "failure" && result.isOutage) breaker.failed(Date.now() - started)
    else breaker.succeeded()
    return result
  }

  /** A merchant who has just corrected the settings should not have to sit out a pause. */
  #breakerOf({ scope }: QuoteAccount): Breaker {
    if (this.#current?.scope !== scope) this.#current = { scope, breaker: new Breaker() }
    return this.#current.breaker
  }
}
