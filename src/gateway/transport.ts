import type tls from "node:tls"
import { Client } from "undici"
import { Connection, type Endpoint } from "./connection"
import type { Reason } from "./reasons"

/** A whole HTTP reply, or why there is none. */
export type Delivery = { status: number; body: Buffer } | { fault: Reason; sent: boolean }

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
  const connection = (await ifReady(spare, deadline.signal)) ?? new Connection(endpoint)

  let sent = false
  try {
    await connection.ready(deadline.signal)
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
    connection.close()
  }
}

/** Nothing has been written to a spare, so one that has failed is simply replaced. */
async function ifReady(
  spare: Connection | undefined,
  signal: AbortSignal,
): Promise<Connection | undefined> {
  try {
    await spare?.ready(signal)
    return spare
  } catch {
    spare?.close()
    return undefined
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
    const reply = await client.request({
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
