import { subscribe, unsubscribe } from "node:diagnostics_channel"
import type { Socket } from "node:net"
import { eventually } from "./eventually"
import type { TestStore } from "./store"

/** Less than the time after which an idle connection would close anyway. */
const CLOSING_MS = 4_000

/** How many connections the gateway accepted during some work, and how many requests. All must close. */
export async function gatewayUse(
  { simulator }: TestStore,
  work: () => Promise<unknown>,
): Promise<{ connections: number; requests: number }> {
  const sockets: Socket[] = []
  const note = (message: unknown): void => {
    const { socket } = message as { socket: Socket }
    if (socket.localPort === Number(new URL(simulator.url).port)) sockets.push(socket)
  }
  const before = (await simulator.transactions()).length
  subscribe("net.server.socket", note)
  await work().finally(() => unsubscribe("net.server.socket", note))
  await eventually(() => sockets.every((socket) => socket.destroyed), CLOSING_MS)
  const requests = (await simulator.transactions()).length - before
  return { connections: sockets.length, requests }
}
