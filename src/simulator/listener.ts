import { once } from "node:events"
import type { IncomingMessage } from "node:http"
import type { AddressInfo, Server, Socket } from "node:net"

export const LOOPBACK = "127.0.0.1"
export const MAX_BODY_BYTES = 1024 * 1024

export type Listener = { port: number; close(): Promise<void> }

export async function listen(server: Server, port: number): Promise<Listener> {
  const sockets = new Set<Socket>()
  server.on("connection", (socket) => {
    sockets.add(socket)
    socket.on("close", () => sockets.delete(socket))
    socket.on("error", () => socket.destroy())
  })
  try {
    await once(server.listen({ port, host: LOOPBACK, backlog: 4096 }), "listening")
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== "EADDRINUSE") throw cause
    throw new Error(`Port ${port} is in use. Choose another, or 0 for any free port.`, { cause })
  }
  return {
    port: (server.address() as AddressInfo).port,
    async close() {
      const closed = once(server.close(), "close")
      sockets.forEach((socket) => socket.destroy())
      await closed
    },
  }
}

/** Gives nothing for a body over the limit, which is read to its end but not kept. */
export async function readBody(request: IncomingMessage): Promise<Buffer | undefined> {
  const chunks: Buffer[] = []
  let size = 0
  for await (const chunk of request as AsyncIterable<Buffer>) {
    size += chunk.length
    if (size <= MAX_BODY_BYTES) chunks.push(chunk)
  }
  return size <= MAX_BODY_BYTES ? Buffer.concat(chunks) : undefined
}
