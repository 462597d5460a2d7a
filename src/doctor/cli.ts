#!/usr/bin/env node
import { HELP, readFlags } from "./flags"
import { report } from "./report"

const SOMETHING_FAILED = 1
const COULD_NOT_RUN = 2

async function main(): Promise<void> {
  const plan = readFlags(process.argv.slice(2), process.env)
  if (!plan) console.log(HELP)
  else if (!(await report(plan, console.log))) process.exitCode = SOMETHING_FAILED
}

main().catch((error: Error) => {
  console.error(`first-data-doctor: ${error.message}\nRun it with --help to see the options.`)
  process.exitCode = COULD_NOT_RUN
})
