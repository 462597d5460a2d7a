// The entry of every child process: runs the task named on the command line and reports its result.
import { flushCompileCache } from "node:module"

// The channel closes however the parent ends, even by SIGKILL.
const stop = (): void => void process.kill(process.pid, "SIGTERM")
process.once("disconnect", stop)
if (!process.connected) stop()

async function main(): Promise<void> {
  // Medusa finds a store's packages from the working directory. The default is this repository.
  if (process.env.STORE_FOLDER) process.chdir(process.env.STORE_FOLDER)
  const input: unknown = JSON.parse(process.env.TASK_INPUT ?? "{}")
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loads this task's code only
  const result: unknown = await require(`./${process.argv[2]}`).default(input)
  // Node would save the compiled code at exit, which a killed server never reaches.
  flushCompileCache()
  if (process.connected) process.send?.({ result })
}

main().catch((error: unknown) => {
  console.error(error)
  process.exit(1)
})
