#!/usr/bin/env node
import { readCloverFlags } from "./clover-flags"
import { reportOnClover } from "./clover-report"
import { HELP, readFlags } from "./flags"
import { report } from "./report"

const SOMETHING_FAILED = 1
const COULD_NOT_RUN = 2

/** Gives null for `--help`, and otherwise whether nothing failed. */
async function run(args: string[]): Promise<boolean | null> {
  if (args.includes("--clover")) {
    const plan = readCloverFlags(args, process.env)
    return plan && reportOnClover(plan, console.log)
  }
  const plan = readFlags(args, process.env)
  return plan && report(plan, console.log)
}

async function main(): Promise<void> {
  const isHealthy = await run(process.argv.slice(2))
  if (isHealthy === null) console.log(HELP)
  else if (!isHealthy) process.exitCode = SOMETHING_FAILED
}

main().catch((error: Error) => {
  console.error(`first-data-doctor: ${error.message}\nRun it with --help to see the options.`)
  process.exitCode = COULD_NOT_RUN
})
