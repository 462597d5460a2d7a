import { readFile } from "node:fs/promises"
import { createRequire } from "node:module"
import path from "node:path"
import { gzipSync } from "node:zlib"

interface Script {
  plain: Buffer
  gzipped: Buffer
}

let script: Script | undefined

/** The published package holds the script. A checkout that runs from source bundles it. */
async function readScript(): Promise<Buffer> {
  if (!__filename.endsWith(".ts")) {
    return readFile(path.join(__dirname, "../../storefront/payment.js"))
  }
  const builder = createRequire(__filename)("../../../scripts/build-storefront.js") as {
    bundleScript(): Promise<string>
  }
  return Buffer.from(await builder.bundleScript())
}

export async function paymentScript(): Promise<Script> {
  if (!script) {
    const plain = await readScript()
    script = { plain, gzipped: gzipSync(plain, { level: 9 }) }
  }
  return script
}
