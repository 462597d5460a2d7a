import { FIELD_FRAME, HIDDEN_FRAME } from "./hosted-fields-frames"
import { SDK } from "./hosted-fields-sdk"

interface Asset {
  type: string
  body: string
}

const page = (content: string, script: string): Asset => ({
  type: "text/html; charset=utf-8",
  body: `<!doctype html><html lang="en"><title>Simulated card field</title>
    <body>${content}<script>${script}</script></body></html>`,
})

const ASSETS = new Map<string, Asset>([
  ["/sdk.js", { type: "text/javascript; charset=utf-8", body: SDK }],
  ["/frames/field", page("<input>", FIELD_FRAME)],
  ["/frames/hidden", page("", HIDDEN_FRAME)],
])

/** The stand-in for Clover's `sdk.js`, or one of the frames that it opens. */
export function hostedFieldsAsset(pathname: string): Asset | undefined {
  return ASSETS.get(pathname)
}
