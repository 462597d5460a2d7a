import { spawn } from "node:child_process"
import { once } from "node:events"
import net from "node:net"
import { freePort, LOOPBACK } from "../../demo/ports"
import { eventually } from "./eventually"
import { redisPath } from "./programs"

export async function startRedis(folder: string): Promise<{ url: string; stop(): Promise<void> }> {
  if (!redisPath) throw new Error("redis-server was not found. Use describeWithRedis.")
  const port = await freePort()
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
  return {
    url: `redis://${LOOPBACK}:${port}`,
    async stop() {
      shell.stdin.end()
      await exited
    },
  }
}
