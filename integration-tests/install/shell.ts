import { spawn } from "node:child_process"
import { once } from "node:events"
import path from "node:path"
import type { Env } from "../../demo/system/task"

// What npm, jest and a developer's shell set for this checkout must not reach the other store.
const NOT_INHERITED =
  /^(npm_(?!config_(registry|cache|userconfig)$)|CI$|INIT_CWD$|NODE_(ENV|OPTIONS|PATH)$|JEST_|MEDUSA_|FIRST_DATA_|DATABASE_URL$|REDIS_URL$|DB_|PG|PORT$)/

let added: Env = {}

/** Changes the environment of every later command. */
export function setForAll(change: (env: Env) => Env): void {
  added = { ...added, ...change(environment()) }
}

function environment(): Env {
  const inherited = Object.entries(process.env).filter(([name]) => !NOT_INHERITED.test(name))
  const folders = (process.env.PATH ?? "").split(path.delimiter)
  return {
    ...Object.fromEntries(inherited),
    PATH: folders.filter((folder) => !folder.endsWith(".bin")).join(path.delimiter),
    NO_COLOR: "1",
    MEDUSA_DISABLE_TELEMETRY: "true",
    npm_config_audit: "false",
    npm_config_prefer_offline: "true",
    // npx must find its command in the store, and never fetch a package of that name.
    npm_config_yes: "false",
    npm_config_update_notifier: "false",
    YARN_ENABLE_TELEMETRY: "false",
    ...added,
  }
}

export interface Command {
  /** All that it has printed so far. */
  output: string
  exited: Promise<number | null>
  /** Resolves once the output matches, and rejects if the command ends first. */
  prints(pattern: RegExp): Promise<void>
  stop(): Promise<void>
}

const running = new Set<Command>()

/** Starts a line of shell, as a store owner would type it. */
export function start(line: string, cwd: string, env?: Env): Command {
  // The group ends when its input closes, which also happens if this process is killed.
  const script = `exec 3<&0; (read _ <&3 || kill 0) >/dev/null 2>&1 &\n${line}`
  const child = spawn("sh", ["-ec", script], {
    cwd,
    env: { ...environment(), ...env },
    detached: true,
  })
  const streams = [child.stdout, child.stderr]
  const command: Command = {
    output: "",
    exited: once(child, "close").then(([code]) => (running.delete(command), code)),
    prints: (pattern) =>
      new Promise((resolve, reject) => {
        const check = (): unknown => pattern.test(command.output) && resolve()
        streams.forEach((stream) => stream.on("data", check))
        check()
        void command.exited.then(() => reject(new Error(`${line} ended:\n${command.output}`)))
      }),
    async stop() {
      child.stdin.destroy()
      await command.exited
    },
  }
  streams.forEach((stream) => stream.on("data", (text) => (command.output += text)))
  running.add(command)
  return command
}

/** Runs a line of shell that has to succeed, and returns its output. */
export async function run(line: string, cwd: string, env?: Env): Promise<string> {
  const began = Date.now()
  const command = start(line, cwd, env)
  const code = await command.exited
  process.stderr.write(
    `${String(Math.round((Date.now() - began) / 1000)).padStart(5)} s  ${line.trim()}\n`,
  )
  if (code !== 0) throw new Error(`${line} failed:\n${command.output.slice(-8000)}`)
  return command.output
}

export async function stopAllCommands(): Promise<void> {
  await Promise.all([...running].map((command) => command.stop()))
}
