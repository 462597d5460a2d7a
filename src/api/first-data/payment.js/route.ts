import type { MedusaRequest, MedusaResponse } from "@medusajs/framework/http"
import { paymentScript } from "../payment-script"

/** Outside /store, because a script tag cannot send a publishable key. */
export async function GET(req: MedusaRequest, res: MedusaResponse): Promise<void> {
  const { plain, gzipped } = await paymentScript()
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
