import { spawn } from "node:child_process"
import { once } from "node:events"
import net from "node:net"
import { freePort, LOOPBACK } from "../../demo/system/ports"
import { eventually } from "./eventually"
import { redisPath } from "./programs"

interface Redis {
  url: string
  /** Deletes the keys that match a pattern. */
  remove(pattern: string): Promise<void>
  /** Stops it and starts it again on the same port, with nothing kept. */
  restart(): Promise<void>
  stop(): Promise<void>
}

const REMOVE = "for _, key in ipairs(redis.call('keys', ARGV[1])) do redis.call('del', key) end"

export async function startRedis(folder: string): Promise<Redis> {
  const port = await freePort()
  let stop = await launch(port, folder)
  return {
    url: `redis://${LOOPBACK}:${port}`,
    async remove(pattern) {
      const socket = net.connect(port, LOOPBACK)
      await once(socket.end(`eval "${REMOVE}" 0 ${pattern}\r\n`), "data")
    },
    async restart() {
      await stop()
      stop = await launch(port, folder)
    },
    stop: () => stop(),
  }
}

/** Returns the function that stops it. */
async function launch(port: number, folder: string): Promise<() => Promise<void>> {
  if (!redisPath) throw new Error("redis-server was not found. Use describeWithRedis.")
  const args = ["--port", String(port), "--bind", LOOPBACK, "--save", "", "--dir", folder]
  // The shell ends Redis when its input closes, which also happens if this process is killed.
  const shell = spawn("sh", ["-c", '"$@" & read _; kill $!; wait', "sh", redisPath, ...args], {
    stdio: ["pipe", "ignore", "inherit"],
  })
  const exited = once(shell, "exit")
  await eventually(async () => {
    const socket = net.connect(port, LOOPBACK)
    await once(socket, "connect")
    socket.destroy()
  })
  return async () => {
    shell.stdin.end()
    await exited
  }
}
