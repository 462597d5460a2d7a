import { once } from "node:events"
import http from "node:http"
import { text as readText } from "node:stream/consumers"

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- replies are read as a caller would
export type Json = any

export interface Reply {
  status: number
  /** The parsed JSON, or the text if it is not JSON. */
  body: Json
  text: string
  headers: http.IncomingHttpHeaders
}

export interface RequestOptions {
  /** Extra headers. An undefined value leaves out one that the client would send. */
  headers?: Record<string, string | undefined>
  /** The loopback address to connect from, such as 127.0.0.2. */
  from?: string
  signal?: AbortSignal
}

/** A small JSON client that never throws on a status. A string body is sent as it is. */
export class Client {
  constructor(
    private readonly url: string,
    private readonly defaults: RequestOptions = {},
    private readonly onReply?: (reply: Reply) => void,
  ) {}

  /** A client that adds these options to every request. */
  with(options: RequestOptions): Client {
    return new Client(this.url, this.merge(options), this.onReply)
  }

  get(path: string, options?: RequestOptions): Promise<Reply> {
    return this.send("GET", path, undefined, options)
  }

  post(path: string, body: unknown = {}, options?: RequestOptions): Promise<Reply> {
    return this.send("POST", path, body, options)
  }

  delete(path: string, body?: unknown, options?: RequestOptions): Promise<Reply> {
    return this.send("DELETE", path, body, options)
  }

  async send(
    method: string,
    path: string,
    body?: unknown,
    options?: RequestOptions,
  ): Promise<Reply> {
    const { headers, from, signal } = this.merge(options)
    const request = http.request(this.url + path, {
      method,
      signal,
      localAddress: from,
      agent: false,
    })
    const payload = typeof body === "string" || body === undefined ? body : JSON.stringify(body)
    if (payload !== undefined) {
      request.setHeader("content-type", "application/json")
      request.setHeader("content-length", Buffer.byteLength(payload))
    }
    for (const [name, value] of Object.entries(headers ?? {})) {
      if (value === undefined) request.removeHeader(name)
      else request.setHeader(name, value)
    }
    // A server that refuses a large body may hang up on the rest of it after it has answered.
    request.on("error", () => {})
    const [response] = (await once(request.end(payload), "response")) as [http.IncomingMessage]
    const text = await readText(response)
    const reply = {
      status: response.statusCode ?? 0,
      body: parse(text),
      text,
      headers: response.headers,
    }
    this.onReply?.(reply)
    return reply
  }

  private merge(options: RequestOptions = {}): RequestOptions {
    const headers = { ...this.defaults.headers, ...options.headers }
    return { ...this.defaults, ...options, headers }
  }
}

/** The body of a reply that has to be a success. */
export async function ok(pending: Promise<Reply>): Promise<Json> {
  const { status, body, text } = await pending
  if (status >= 300) throw new Error(`The server answered ${status}: ${text}`)
  return body
}

export const bearer = (token: string): RequestOptions => ({
  headers: { authorization: `Bearer ${token}` },
})

function parse(text: string): Json {
  try {
    return JSON.parse(text)
  } catch {
    return text
  }
}
