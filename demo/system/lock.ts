import { createHash } from "node:crypto"
import { once } from "node:events"
import fs from "node:fs"
import net from "node:net"
import os from "node:os"
import path from "node:path"

/**
 * Takes the machine-wide lock of this name and returns its release, or null while another process
 * has it. The lock is a listening socket: unlike a pid file, it ends with its process.
 */
export async function tryLock(name: string): Promise<(() => void) | null> {
  const id = `first-data-${createHash("sha256").update(name).digest("hex").slice(0, 16)}`
  const file = path.join(os.tmpdir(), id)
  const addresses: Record<string, string> = { linux: `\0${id}`, win32: `\\\\.\\pipe\\${id}` }
  const address = addresses[process.platform] ?? file
  if (address === file && !(await answers(file))) fs.rmSync(file, { force: true })

  const server = net.createServer((socket) => socket.destroy()).unref()
  try {
    await once(server.listen(address), "listening")
    return () => void server.close()
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EADDRINUSE") return null
    throw error
  }
}

function answers(file: string): Promise<boolean> {
  const socket = net.connect(file)
  return once(socket, "connect")
    .then(() => true)
    .catch(() => false)
    .finally(() => socket.destroy())
}
