import { fork } from "node:child_process"
import fs from "node:fs"
import path from "node:path"
import { ROOT } from "./root"

const STOP_GRACE_MS = 20_000
// Inherited variables that would send the store to other services or turn on calls to Medusa's.
const NOT_INHERITED =
  /^(MEDUSA_|DB_|PG|REDIS_URL$|DATABASE_URL$|EXECUTION_CONTEXT$|JEST_|STORE_FOLDER$)/

export type Env = Record<string, string | undefined>

/** A file of demo/tasks, running in a process of its own. */
export interface Task<Result> {
  /** What the task's function returned. */
  result: Promise<Result>
  exited: Promise<void>
  stop(signal?: NodeJS.Signals): Promise<void>
}

const running = new Set<Task<unknown>>()
let closed = false

export function startTask<Result>(
  name: string,
  { input = {}, env, logFile }: { input?: object; env?: Env; logFile: string },
): Task<Result> {
  if (closed) throw new Error("Everything is being stopped.")
  const log = fs.openSync(logFile, "a")
  const logStart = fs.fstatSync(log).size
  const inherited = Object.entries(process.env).filter(([key]) => !NOT_INHERITED.test(key))
  const child = fork(path.join(ROOT, "demo", "tasks", "main.ts"), [name], {
    cwd: ROOT,
    execArgv: ["--require", "@swc-node/register"],
    stdio: ["ignore", log, log, "ipc"],
    // Out of the terminal's process group, so that Ctrl-C does not stop Postgres before Medusa.
    detached: process.platform !== "win32",
    env: {
      ...Object.fromEntries(inherited),
      // In production the admin's session cookie would need HTTPS.
      NODE_ENV: "development",
      NO_COLOR: "1",
      NODE_COMPILE_CACHE: path.join(ROOT, ".cache", "node"),
      ...env,
      MEDUSA_DISABLE_TELEMETRY: "true",
      TASK_INPUT: JSON.stringify(input),
    },
  })
  fs.closeSync(log)

  const exited = new Promise<void>((resolve) => child.once("close", () => resolve()))
  const result = new Promise<Result>((resolve, reject) => {
    child.once("message", (message: { result: Result }) => resolve(message.result))
    child.once("error", reject)
    void exited.then(() =>
      reject(new Error(`The ${name} step failed. From ${logFile}:\n${tail(logFile, logStart)}`)),
    )
  })
  const task: Task<Result> = {
    result,
    exited,
    async stop(signal = "SIGTERM") {
      child.kill(signal)
      const timer = setTimeout(() => child.kill("SIGKILL"), STOP_GRACE_MS)
      await exited
      clearTimeout(timer)
    },
  }
  running.add(task)
  void exited.then(() => running.delete(task))
  return task
}

/** Runs a task that serves nothing afterwards. */
export async function runTask(...args: Parameters<typeof startTask>): Promise<void> {
  const task = startTask(...args)
  await task.result
  await task.stop()
}

/** Stops every task, newest first, and lets no new one start. */
export async function stopAllTasks(): Promise<void> {
  closed = true
  for (const task of [...running].reverse()) await task.stop()
}

function tail(file: string, start: number): string {
  if (!fs.existsSync(file)) return ""
  return fs.readFileSync(file).subarray(start).toString().split("\n").slice(-40).join("\n")
}
