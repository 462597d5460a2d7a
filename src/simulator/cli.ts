#!/usr/bin/env node
import { helpText, readFlags } from "./flags"
import { startSimulator, type Simulator } from "./index"

function welcome({ url, controlUrl, storeNumber, pemFile, caFile, clover }: Simulator): string {
  const contentOf = (file: string): string => `readFileSync(${JSON.stringify(file)}, "utf8")`
  const cloverCa = clover.url.startsWith("https:") ? `, ca: ${contentOf(caFile)}` : ""
  return `The First Data simulator is running. Ctrl-C stops it.

  Gateway            ${url}
  Clover             ${clover.url}
  Control port       ${controlUrl}
  Store number       ${storeNumber}
  Store certificate  ${pemFile}
  Server authority   ${caFile}

In medusa-config.ts, import { readFileSync } from "node:fs" and give withFirstData() these options:

  simulator: {
    url: "${url}",
    ca: ${contentOf(caFile)},
  },
  storeNumber: "${storeNumber}",
  pem: ${contentOf(pemFile)},
  clover: {
    publicToken: "${clover.publicToken}",
    privateToken: "${clover.privateToken}",
    merchantId: "${clover.merchantId}",
    endpoint: { url: "${clover.url}"${cloverCa} },
  },

Card 4111111111111111 is approved, and 4000000000000002 is declined.`
}

async function main(): Promise<void> {
  const { help, json, options } = readFlags(process.argv.slice(2))
  if (help) return console.log(helpText())

  // Listening first lets a signal that comes during the start end it cleanly too.
  const stopped = new Promise((resolve) => process.on("SIGINT", resolve).on("SIGTERM", resolve))
  const simulator = await startSimulator(options)
  console.log(json ? JSON.stringify(simulator) : welcome(simulator))
  await stopped
  await simulator.close()
}

main().catch((error: Error) => {
  console.error(`first-data-simulator: ${error.message}\nRun it with --help to see the options.`)
  process.exitCode = 1
})
