import { once } from "node:events"
import { isIP } from "node:net"
import tls from "node:tls"
import { Client } from "undici"
import type { Reason } from "./reasons"
import { checkServer, MIN_SERVER_KEY_BITS } from "./tls"

export interface Endpoint {
  url: URL
  context: tls.SecureContext
}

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
export async function post(endpoint: Endpoint, xml: string, timeoutMs: number): Promise<Delivery> {
  const socket = connect(endpoint)
  let socketError: unknown
  socket.on("error", (error) => (socketError ??= error))
  const deadline = new AbortController()
  const timer = setTimeout(() => deadline.abort(), timeoutMs)

  let sent = false
  try {
    await once(socket, "secureConnect", { signal: deadline.signal })
    sent = true
    return await exchange(socket, endpoint.url, xml, deadline.signal)
  } catch (error) {
    if (CERTIFICATE_ALERT.test(codeOf(socketError))) return { fault: "certificate_refused", sent }
    if (!sent) return { fault: connectFault(socket, error), sent }
    if (deadline.signal.aborted) return { fault: "timeout", sent }
    const notHttp = (error as Error).name === "HTTPParserError"
    return { fault: notHttp ? "unreadable_reply" : "connection_lost", sent }
  } finally {
    clearTimeout(timer)
    socket.destroy()
  }
}

function connect({ url, context }: Endpoint): tls.TLSSocket {
  const host = url.hostname.replace(/^\[|\]$/g, "")
  const socket = tls.connect({
    host,
    port: Number(url.port || 443),
    servername: isIP(host) ? undefined : host,
    secureContext: context,
    // Said outright, so that NODE_TLS_REJECT_UNAUTHORIZED cannot switch it off.
    rejectUnauthorized: true,
    checkServerIdentity: checkServer,
    minDHSize: MIN_SERVER_KEY_BITS,
  })
  return socket.setNoDelay(true)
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
