import { Breaker } from "./breaker"
import { AnswerCache, type SharedCache } from "./cache"
import { within } from "./deadline"
import { failure } from "./question"
import type { Answer, Calculator, Failure, Question, Reply, RuleFiles } from "./question"

/** How long a shopper waits. The cart is locked meanwhile, for 10 s at most. */
export const DEADLINE_MS = 3_000
/** A call outlives the shopper's wait, so that a slow answer is there for the next try. */
const CALL_TIMEOUT_MS = 15_000

/** The gateway account in use, as one version of the settings describes it. */
export interface Account {
  /** Differs whenever the settings do. Nothing learned under another scope is used. */
  scope: string
  connect(): Promise<Calculator | Failure>
  /** What to price from in an outage, if the merchant chose to. */
  fallback: RuleFiles | null
}

export type Source = "gateway" | "recent_answer" | "rule_files"
export type Quote = (Answer & { source: Source }) | Failure

const keyOf = ({ key }: Question, { scope }: Account): string => `${scope}|${key}`

/** Answers questions with as few calls, and as little waiting, as it can. */
export class Asker {
  readonly #cache: AnswerCache
  readonly #warn: (message: string) => void
  readonly #pending = new Map<string, Promise<Quote>>()
  #current?: { scope: string; breaker: Breaker }

  constructor(warn: (message: string) => void, shared?: SharedCache) {
    this.#warn = warn
    this.#cache = new AnswerCache(shared)
  }

  /** Those who ask the same share one outcome: while it is awaited, and until `until` aborts. */
  ask(question: Question, account: Account, until?: AbortSignal): Promise<Quote> {
    const key = keyOf(question, account)
    const joined = this.#pending.get(key)
    if (joined) return joined
    const forget = (): void => void this.#pending.delete(key)
    const pending = this.#answer(question, account, until).finally(() =>
      until && !until.aborted ? until.addEventListener("abort", forget) : forget(),
    )
    this.#pending.set(key, pending)
    return pending
  }

  /** Connects for a question that is about to be asked, unless it is known to need no call. */
  async connectAhead(account: Account, until: AbortSignal, question?: Question): Promise<void> {
    const known = question && (await this.#cache.get(keyOf(question, account)))
    if (known?.isFresh || this.#breakerOf(account).isTripped) return
    const client = await account.connect()
    if (!("kind" in client)) client.connectAhead(until)
  }

  async #answer(question: Question, account: Account, until?: AbortSignal): Promise<Quote> {
    const known = await this.#cache.get(keyOf(question, account))
    if (known?.isFresh) return { ...known.answer, source: "gateway" }
    const reply = await this.#call(question, account, until)
    if (reply.kind !== "failure") return { ...reply, source: "gateway" }

    if (known) {
      this.#warn(`${reply.cause} A recent answer was used.`)
      return { ...known.answer, source: "recent_answer" }
    }
    const saved = account.fallback && question.askRules(account.fallback)
    if (saved && saved.kind !== "failure") {
      this.#warn(`${reply.cause} The saved rule files were used.`)
      return { ...saved, source: "rule_files" }
    }
    const cause = saved ? `${reply.cause} ${saved.cause}` : reply.cause
    this.#warn(`${cause} The change was refused.`)
    return { ...reply, cause }
  }

  async #call(question: Question, account: Account, until?: AbortSignal): Promise<Reply> {
    const breaker = this.#breakerOf(account)
    if (!breaker.admits()) return failure("The gateway keeps failing, so calls to it are paused.")
    const client = await account.connect()
    if ("kind" in client) return client
    // A question that is asked early must not use up the connection that waits for a later one.
    if (until) client.connectAhead(until)

    const started = Date.now()
    const call = question.askGateway(client, CALL_TIMEOUT_MS).then((reply) => {
      if (reply.kind !== "failure") this.#cache.set(keyOf(question, account), reply)
      return reply
    })
    const reply =
      (await within(DEADLINE_MS, call)) ??
      failure(`The gateway did not answer within ${DEADLINE_MS / 1000} seconds.`, true)
    if (reply.kind === "failure" && reply.isOutage) breaker.failed(Date.now() - started)
    else breaker.succeeded()
    return reply
  }

  /** A merchant who has just mended the settings should not have to sit out a pause. */
  #breakerOf({ scope }: Account): Breaker {
    if (this.#current?.scope !== scope) this.#current = { scope, breaker: new Breaker() }
    return this.#current.breaker
  }
}
