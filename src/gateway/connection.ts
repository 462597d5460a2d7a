import { once } from "node:events"
import { isIP } from "node:net"
import tls from "node:tls"
import { checkServer, MIN_SERVER_KEY_BITS } from "./tls"

export interface Endpoint {
  url: URL
  context: tls.SecureContext
}

/** A connection for one call. It starts its handshakes at once. */
export class Connection {
  readonly socket: tls.TLSSocket
  /** The first thing that went wrong with the socket. */
  error: unknown
  #isSecure = false

  constructor({ url, context }: Endpoint) {
    const host = url.hostname.replace(/^\[|\]$/g, "")
    this.socket = tls.connect({
      host,
      port: Number(url.port || 443),
      servername: isIP(host) ? undefined : host,
      secureContext: context,
      // Said outright, so that NODE_TLS_REJECT_UNAUTHORIZED cannot switch it off.
      rejectUnauthorized: true,
      checkServerIdentity: checkServer,
      minDHSize: MIN_SERVER_KEY_BITS,
    })
    this.socket
      .setNoDelay(true)
      .once("secureConnect", () => (this.#isSecure = true))
      .on("error", (error) => (this.error ??= error))
  }

  /** Resolves once a request may be written. */
  async ready(signal: AbortSignal): Promise<void> {
    const { socket } = this
    if (!this.#isSecure && !socket.destroyed) await once(socket, "secureConnect", { signal })
    // A server that speaks first is taking its leave, as with "408 Request Timeout".
    const isLeaving = !socket.readable || !socket.writable || socket.readableLength > 0
    if (isLeaving) throw this.error ?? new Error("The connection closed.")
  }

  close(): void {
    this.socket.destroy()
  }
}
