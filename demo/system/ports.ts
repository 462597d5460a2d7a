import { once } from "node:events"
import net from "node:net"

export const LOOPBACK = "127.0.0.1"

/** Listens on loopback, on the preferred port or else a free one, and returns the port. */
export async function listen(server: net.Server, preferred = 0): Promise<number> {
  try {
    await once(server.listen(preferred, LOOPBACK), "listening")
  } catch (error) {
    if (!preferred || (error as NodeJS.ErrnoException).code !== "EADDRINUSE") throw error
    return listen(server)
  }
  return (server.address() as net.AddressInfo).port
}

/** A port for a program that cannot pick its own: the preferred one if it is free. */
export async function freePort(preferred = 0): Promise<number> {
  const server = net.createServer()
  const port = await listen(server, preferred)
  await once(server.close(), "close")
  return port
}
