import type tls from "node:tls"
import { Connection, type Endpoint } from "./connection"
import type { Reason } from "./reasons"
import { Client, request } from "./undici"

/** A whole HTTP reply, or why there is none. */
export type Delivery = { status: number; body: Buffer } | { fault: Reason; sent: boolean }

/** Nothing has left by then, so waiting for the call's own deadline would settle no doubt. */
const CONNECT_TIMEOUT_MS = 8_000

/** A real reply is under 2 KB. */
const MAX_REPLY_BYTES = 64 * 1024

/** Only a handshake raises these alerts, so the server has read nothing of the request. */
const CERTIFICATE_ALERT =
  /^ERR_SSL_.*ALERT_(.*CERTIFICATE.*|UNKNOWN_CA|ACCESS_DENIED|DECRYPT_ERROR)$/

/**
 * Posts once, on a connection of its own, and never throws. The socket is opened here and only
 * then handed to undici, which is what tells "never left" from "may have arrived".
 */
export async function post(
  endpoint: Endpoint,
  xml: string,
  timeoutMs: number,
  spare?: Connection,
): Promise<Delivery> {
  const deadline = new AbortController()
  const timer = setTimeout(() => deadline.abort(), timeoutMs)
  const connectTimer = setTimeout(() => deadline.abort(), CONNECT_TIMEOUT_MS)
  const connection = await connectionFor(endpoint, spare, deadline.signal)

  let sent = false
  try {
    await connection.ready(deadline.signal)
    clearTimeout(connectTimer)
    sent = true
    return await exchange(connection.socket, endpoint.url, xml, deadline.signal)
  } catch (error) {
    if (CERTIFICATE_ALERT.test(codeOf(connection.error)))
      return { fault: "certificate_refused", sent }
    if (!sent) return { fault: connectFault(connection.socket, error), sent }
    if (deadline.signal.aborted) return { fault: "timeout", sent }
    const notHttp = (error as Error).name === "HTTPParserError"
    return { fault: notHttp ? "unreadable_reply" : "connection_lost", sent }
  } finally {
    clearTimeout(timer)
    clearTimeout(connectTimer)
    connection.close()
  }
}

/** Nothing has been written to a spare, so one that has failed is simply replaced. */
async function connectionFor(
  endpoint: Endpoint,
  spare: Connection | undefined,
  signal: AbortSignal,
): Promise<Connection> {
  if (!spare) return new Connection(endpoint)
  try {
    await spare.ready(signal)
    return spare
  } catch {
    spare.close()
    return signal.aborted ? spare : new Connection(endpoint)
  }
}

async function exchange(
  socket: tls.TLSSocket,
  url: URL,
  xml: string,
  signal: AbortSignal,
): Promise<Delivery> {
  const client = new Client(url.origin, {
    // undici asks again when a socket closes early. It gets no second one.
    connect: (_options, connected) =>
      queueMicrotask(() =>
        socket.destroyed
          ? connected(new Error("The connection closed."), null)
          : connected(null, socket),
      ),
    headersTimeout: 0,
    bodyTimeout: 0,
  })
  try {
    const reply = await request(client, {
      method: "POST",
      path: url.pathname + url.search,
      headers: { "content-type": "application/xml" },
      body: xml,
      reset: true,
      signal,
    })
    const chunks: Buffer[] = []
    let size = 0
    for await (const chunk of reply.body as AsyncIterable<Buffer>) {
      size += chunk.length
      if (size > MAX_REPLY_BYTES) return { fault: "unreadable_reply", sent: true }
      chunks.push(chunk)
    }
    return { status: reply.statusCode, body: Buffer.concat(chunks) }
  } finally {
    client.destroy(() => {})
  }
}

function connectFault(socket: tls.TLSSocket, error: unknown): Reason {
  if (socket.authorizationError) return "untrusted_server"
  return /^(ERR_SSL_|ERR_TLS_|EPROTO)/.test(codeOf(error)) ? "handshake_failed" : "unreachable"
}

function codeOf(error: unknown): string {
  return String((error as NodeJS.ErrnoException | undefined)?.code)
}
