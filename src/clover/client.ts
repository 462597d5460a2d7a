import type { CallOptions } from "../gateway"
import { parseInput } from "../gateway/input"
import { testConnection, type CloverConnectionTest } from "./connection-test"
import { tokensHostOf } from "./hosts"
import { fetchCharge, findCharge, type FindResult, type Get, type ReadResult } from "./lookups"
import * as requests from "./requests"
import type { CloverClientOptions } from "./requests"
import { interpretDelivery, type Asked, type CloverResult } from "./result"
import { createThrottle } from "./throttle"
import { Transport, type HttpDelivery, type HttpRequest } from "./transport"

/** Outlasting a slow processor turns a doubt into an answer. */
const DEFAULT_TIMEOUT_MS = 70_000

/**
 * Talks to Clover's Ecommerce API for one merchant. Bad input rejects with a `GatewayInputError`
 * before anything is sent; all else is a result. Nothing that may have been processed is retried.
 */
export class CloverClient {
  readonly url: string
  readonly timeoutMs: number
  readonly #privateToken: string
  readonly #ca: string | undefined
  readonly #transport: Transport

  constructor(options: CloverClientOptions) {
    const { privateToken, url, ca, timeoutMs, throttle } = parseInput(
      requests.clientOptions,
      options,
    )
    this.url = url.href
    this.timeoutMs = timeoutMs ?? DEFAULT_TIMEOUT_MS
    this.#privateToken = privateToken
    this.#ca = ca
    this.#transport = new Transport(url, ca, throttle ?? createThrottle())
  }

  /**
   * Opens the TLS connection for a call that is about to be made. If it is still unused when
   * `until` aborts, or after 5 s, it is closed.
   */
  connectAhead(until: AbortSignal): void {
    this.#transport.connectAhead(until)
  }

  /** Holds an amount on a card. Compare the result's `amount` with what you asked for. */
  async authorize(payment: requests.ChargeInput, options?: CallOptions): Promise<CloverResult> {
    return this.#charge(payment, { capture: false }, options)
  }

  /** Charges a card. Compare the result's `amount` with what you asked for. */
  async sale(payment: requests.ChargeInput, options?: CallOptions): Promise<CloverResult> {
    return this.#charge(payment, { capture: true }, options)
  }

  /** Takes a held amount or a part of it, once. */
  async capture(capture: requests.CaptureInput, options?: CallOptions): Promise<CloverResult> {
    const { chargeId, amount, ip } = parseInput(requests.capture, capture)
    const path = `/v1/charges/${chargeId}/capture`
    const request = { path, body: { amount }, headers: { "x-forwarded-for": ip } }
    return this.#transact({ operation: "capture", chargeId, amount }, request, options)
  }

  async refund(refund: requests.RefundInput, options?: CallOptions): Promise<CloverResult> {
    const { chargeId, amount } = parseInput(requests.refund, refund)
    const request = { path: "/v1/refunds", body: { charge: chargeId, amount } }
    return this.#transact({ operation: "refund", chargeId }, request, options)
  }

  /** Cancels a whole charge. One that has been captured meanwhile is refunded in full. */
  async void(charge: { chargeId: string }, options?: CallOptions): Promise<CloverResult> {
    const { chargeId } = parseInput(requests.voiding, charge)
    const request = { path: "/v1/refunds", body: { charge: chargeId } }
    return this.#transact({ operation: "refund", chargeId }, request, options)
  }

  /** Reads a charge and its refunds. */
  async readCharge(query: requests.ChargeQuery, options?: CallOptions): Promise<ReadResult> {
    const { chargeId, ...original } = parseInput(requests.chargeQuery, query)
    return fetchCharge(this.#reader(options), chargeId, original)
  }

  /** Looks for the charge that spent a token. A new one may not be listed yet. */
  async findCharge(search: requests.ChargeSearch, options?: CallOptions): Promise<FindResult> {
    const { token, from, to, ...original } = parseInput(requests.chargeSearch, search)
    return findCharge(this.#reader(options), { token, from, to }, original)
  }

  /** Moves no money and sends no card. Of the merchant id, only the form can be checked. */
  async testConnection(
    account: { publicToken?: string | null; merchantId?: string | null } = {},
    options?: CallOptions,
  ): Promise<CloverConnectionTest> {
    const given = parseInput(requests.account, account)
    const timeLeft = this.#countdown(options)
    const tokens = new Transport(tokensHostOf(new URL(this.url)), this.#ca, createThrottle())
    return testConnection(
      {
        list: (token) => this.#send({ path: "/v1/charges?limit=1" }, timeLeft(), token),
        tokenize: (apikey) =>
          tokens.send({ path: "/v1/tokens", body: { card: {} }, headers: { apikey } }, timeLeft()),
      },
      { ...given, privateToken: this.#privateToken },
    )
  }

  #charge(
    payment: requests.ChargeInput,
    { capture }: { capture: boolean },
    options?: CallOptions,
  ): Promise<CloverResult> {
    const { amount, token, ip, ecomind = "ecom", reference } = parseInput(requests.payment, payment)
    // Never tax or a tip: a charge that has one cannot be refunded in part.
    const body = {
      amount,
      currency: "usd",
      source: token,
      capture,
      ecomind,
      description: reference,
      external_reference_id: reference?.match(/^[a-z\d]{1,12}$/i)?.[0],
    }
    const request = { path: "/v1/charges", body, headers: { "x-forwarded-for": ip } }
    return this.#transact({ operation: "charge", amount }, request, options)
  }

  async #transact(
    asked: Asked,
    request: HttpRequest,
    options?: CallOptions,
  ): Promise<CloverResult> {
    const timeLeft = this.#countdown(options)
    return interpretDelivery(asked, await this.#send(request, timeLeft()))
  }

  #reader(options?: CallOptions): Get {
    const timeLeft = this.#countdown(options)
    return (path) => this.#send({ path }, timeLeft())
  }

  #countdown(options?: CallOptions): () => number {
    const { timeoutMs = this.timeoutMs } = parseInput(requests.callOptions, options ?? {})
    const end = performance.now() + timeoutMs
    return () => end - performance.now()
  }

  async #send(
    request: HttpRequest,
    timeoutMs: number,
    token = this.#privateToken,
  ): Promise<HttpDelivery> {
    const headers = { ...request.headers, authorization: `Bearer ${token}` }
    return this.#transport.send({ ...request, headers, secret: token }, timeoutMs)
  }
}
