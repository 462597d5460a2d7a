import { randomUUID } from "node:crypto"
import { once } from "node:events"
import http from "node:http"
import net from "node:net"
import { setTimeout as sleep } from "node:timers/promises"
import tls from "node:tls"
import { Connection, type Endpoint } from "../gateway/connection"
import { SpareConnections } from "../gateway/spare-connections"
import type { CloverReason } from "./reasons"
import type { Throttle } from "./throttle"

/** One with a body is a POST. */
export interface HttpRequest {
  path: string
  body?: object
  headers?: Record<string, string>
  /** Taken out of an error before anyone reads it, in case Clover repeats it. */
  secret?: string
}

/** `body` is undefined unless it was JSON. */
export type HttpReply = { status: number; headers: http.IncomingHttpHeaders; body: unknown }

/** A whole HTTP reply, or why there is none. */
export type HttpDelivery = HttpReply | { fault: CloverReason; sent: boolean }

const CONNECT_TIMEOUT_MS = 8_000
const MAX_TRIES = 4
/** A page of 100 charges is under 200 KB. */
const MAX_REPLY_BYTES = 2 * 1024 * 1024

/** Sends requests to one host, each on a connection of its own, and never throws. */
export class Transport {
  readonly #endpoint: Endpoint
  readonly #spares: SpareConnections
  readonly #throttle: Throttle

  constructor(url: URL, ca: string | undefined, throttle: Throttle) {
    this.#endpoint = { url, context: tls.createSecureContext({ ca, minVersion: "TLSv1.2" }) }
    this.#spares = new SpareConnections(this.#endpoint)
    this.#throttle = throttle
  }

  connectAhead(until: AbortSignal): void {
    if (this.#endpoint.url.protocol === "https:") this.#spares.open(until)
  }

  /**
   * Only a 429, which Clover has not processed, is sent again. Waiting stops at half the time: a
   * request that left at the last moment would turn a plain failure into an unknown outcome.
   */
  async send(request: HttpRequest, timeoutMs: number): Promise<HttpDelivery> {
    const wholeMs = Math.max(0, Math.ceil(timeoutMs))
    const deadline = AbortSignal.timeout(wholeMs)
    const patience = AbortSignal.timeout(Math.ceil(wholeMs / 2))
    const waitsEndAt = performance.now() + wholeMs / 2
    const headers = { ...(request.body && { "idempotency-key": randomUUID() }), ...request.headers }

    let refusal: HttpReply | undefined
    for (let tries = 1; ; tries++) {
      const release = await this.#turn(patience)
      if (!release) return refusal ?? { fault: "rate_limited", sent: false }
      const delivery = await this.#sendOnce({ ...request, headers }, deadline)
      void attempt(release)
      if ("fault" in delivery) return delivery.sent ? delivery : (refusal ?? delivery)
      if (delivery.status !== 429) return delivery

      refusal = delivery
      const asked = Number(delivery.headers["retry-after"]) * 1000
      const waitMs = (asked >= 0 ? asked : 250 * 2 ** (tries - 1)) + Math.random() * 100
      if (tries === MAX_TRIES || performance.now() + waitMs > waitsEndAt) return refusal
      await sleep(waitMs)
    }
  }

  /** A throttle that ignores its signal holds nobody up, and gets its late turn back. */
  async #turn(signal: AbortSignal): Promise<(() => void) | undefined> {
    const turn = attempt(() => this.#throttle(signal))
    const release = await Promise.race([turn, once(signal, "abort").then(() => undefined)])
    if (!release) void turn.then((late) => late && attempt(late))
    return release
  }

  /** The socket is open before HTTP gets it, which tells "never left" from "may have arrived". */
  async #sendOnce(request: HttpRequest, deadline: AbortSignal): Promise<HttpDelivery> {
    const socket = await this.#connect(deadline)
    if (typeof socket === "string") return { fault: socket, sent: false }
    try {
      return await exchange(socket, this.#endpoint.url, request, deadline)
    } catch (error) {
      if (deadline.aborted) return { fault: "timeout", sent: true }
      const isNotHttp = codeOf(error).startsWith("HPE_")
      return { fault: isNotHttp ? "unreadable_reply" : "connection_lost", sent: true }
    } finally {
      socket.destroy()
    }
  }

  async #connect(deadline: AbortSignal): Promise<net.Socket | CloverReason> {
    const tooSlow = new AbortController()
    const timer = setTimeout(() => tooSlow.abort(), CONNECT_TIMEOUT_MS)
    const signal = AbortSignal.any([deadline, tooSlow.signal])
    try {
      const { url } = this.#endpoint
      if (url.protocol === "http:") return await connectPlainly(url, signal)
      // Nothing has been written to a spare, so one that has failed is simply replaced.
      const spare = this.#spares.take()
      const socket = spare && (await whenSecure(spare, signal))
      if (typeof socket === "object") return socket
      return await whenSecure(new Connection(this.#endpoint), signal)
    } finally {
      clearTimeout(timer)
    }
  }
}

async function whenSecure(
  connection: Connection,
  signal: AbortSignal,
): Promise<net.Socket | CloverReason> {
  try {
    await connection.ready(signal)
    return connection.socket
  } catch (error) {
    connection.close()
    if (connection.socket.authorizationError) return "untrusted_server"
    return /^(ERR_SSL_|ERR_TLS_|EPROTO)/.test(codeOf(error)) ? "handshake_failed" : "unreachable"
  }
}

async function connectPlainly(url: URL, signal: AbortSignal): Promise<net.Socket | CloverReason> {
  const host = url.hostname.replace(/^\[|\]$/g, "")
  const socket = net.connect({ host, port: Number(url.port || 80), noDelay: true })
  socket.on("error", () => socket.destroy())
  try {
    await once(socket, "connect", { signal })
    return socket
  } catch {
    socket.destroy()
    return "unreachable"
  }
}

async function exchange(
  socket: net.Socket,
  url: URL,
  { path, body, headers, secret }: HttpRequest,
  signal: AbortSignal,
): Promise<HttpDelivery> {
  const response = await new Promise<http.IncomingMessage>((resolve, reject) => {
    const options: http.RequestOptions = {
      createConnection: () => socket,
      method: body ? "POST" : "GET",
      path: url.pathname.replace(/\/$/, "") + path,
      headers: {
        host: url.host,
        accept: "application/json",
        "user-agent": "medusa-plugin-first-data",
        ...(body && { "content-type": "application/json" }),
        ...headers,
      },
      signal,
    }
    http
      .request(options, resolve)
      .on("error", reject)
      .on("close", reject)
      .end(body && JSON.stringify(body))
  })
  const chunks: Buffer[] = []
  let size = 0
  for await (const chunk of response as AsyncIterable<Buffer>) {
    size += chunk.length
    if (size > MAX_REPLY_BYTES) return { fault: "unreadable_reply", sent: true }
    chunks.push(chunk)
  }
  const text = new TextDecoder().decode(Buffer.concat(chunks))
  const withoutSecret = (key: string, value: unknown): unknown =>
    secret && /message|reason/.test(key) && typeof value === "string"
      ? value.replaceAll(secret, "[removed]")
      : value
  const json = await attempt(() => JSON.parse(text, withoutSecret))
  return { status: response.statusCode ?? 0, headers: response.headers, body: json }
}

async function attempt<Value>(run: () => Value | Promise<Value>): Promise<Value | undefined> {
  try {
    return await run()
  } catch {
    return undefined
  }
}

function codeOf(error: unknown): string {
  return String((error as NodeJS.ErrnoException | undefined)?.code)
}
