import { readFile } from "node:fs/promises"
import { createRequire } from "node:module"
import path from "node:path"
import { gzipSync } from "node:zlib"
import type { MedusaRequest, MedusaResponse } from "@medusajs/framework/http"

/** The published package holds the script. A checkout that runs from source bundles it. */
async function readScript(name: string): Promise<Buffer> {
  if (!__filename.endsWith(".ts")) return readFile(path.join(__dirname, "../../storefront", name))
  const builder = createRequire(__filename)("../../../scripts/build-storefront.js") as {
    bundleScript(name: string): Promise<string>
  }
  return Buffer.from(await builder.bundleScript(name))
}

/** A route outside /store, because a script tag cannot send a publishable key. */
export function serveScript(
  name: string,
): (req: MedusaRequest, res: MedusaResponse) => Promise<void> {
  let plain: Buffer | undefined
  let gzipped: Buffer | undefined
  return async (req, res) => {
    plain ??= await readScript(name)
    gzipped ??= gzipSync(plain, { level: 9 })
    const isGzipped = req.acceptsEncodings("gzip", "identity") === "gzip"
    res.vary("Accept-Encoding").set({
      "Content-Type": "text/javascript; charset=utf-8",
      // Short, so that the form follows an upgrade of the plugin. Express adds an ETag.
      "Cache-Control": "public, max-age=300",
      // Module scripts and integrity checks are fetched with CORS.
      "Access-Control-Allow-Origin": "*",
      "Cross-Origin-Resource-Policy": "cross-origin",
      "X-Content-Type-Options": "nosniff",
      ...(isGzipped && { "Content-Encoding": "gzip" }),
    })
    res.send(isGzipped ? gzipped : plain)
  }
}
