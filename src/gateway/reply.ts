import { isUtf8 } from "node:buffer"
import { XMLParser, XMLValidator } from "fast-xml-parser"

const FIELDS = [
  "approved",
  "error",
  "message",
  "code",
  "avs",
  "ordernum",
  "ref",
  "tdate",
  "authresponse",
  "tax",
  "shipping",
] as const

/** The `r_` tags that we read, without the prefix. Untrimmed text; empty when the tag is absent. */
export type ReplyTags = Record<(typeof FIELDS)[number], string>

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }
const REFERENCE = /&(?:(amp|lt|gt|quot|apos)|#(\d{1,6}|x[\da-fA-F]{1,5}));/g

// References have leading zeros and check letters are padded, so nothing is converted or trimmed.
const parser = new XMLParser({
  parseTagValue: false,
  trimValues: false,
  processEntities: false,
  transformTagName: (name) => name.toLowerCase(),
})

/** Null for anything but a whole, well-formed run of tags, bare or inside `<response>`. */
export function parseReply(body: Buffer): ReplyTags | null {
  const text = body
    .toString(isUtf8(body) ? "utf8" : "latin1")
    .trim()
    .replace(/^<\?xml[^>]*>/, "")
  if (/<!(?!--|\[CDATA\[)/.test(text)) return null

  const root = parseElement(text)
  const tags =
    root && Object.keys(root).some((name) => name.startsWith("r_"))
      ? root
      : elementOf(root?.response)
  if (!tags || (tags === root && "response" in root)) return null

  const values = FIELDS.map((name) => [name, tags[`r_${name}`] ?? ""] as const)
  // A tag that is repeated, or has tags inside, could be read in more than one way.
  if (values.some(([, value]) => typeof value !== "string")) return null
  return Object.fromEntries(
    values.map(([name, value]) => [name, decode(String(value))]),
  ) as ReplyTags
}

function parseElement(content: string): Record<string, unknown> | null {
  const xml = `<reply>${content}</reply>`
  try {
    // The gateway echoes text as it comes, and a bare ampersand is no reason to doubt its answer.
    if (XMLValidator.validate(xml.replaceAll("&", " ")) !== true) return null
    return elementOf((parser.parse(xml) as Record<string, unknown>).reply)
  } catch {
    return null
  }
}

/** An element with child elements and no text of its own. */
function elementOf(node: unknown): Record<string, unknown> | null {
  if (typeof node !== "object" || node === null || Array.isArray(node)) return null
  const element = node as Record<string, unknown>
  return String(element["#text"] ?? "").trim() === "" ? element : null
}

function decode(text: string): string {
  return text.replace(REFERENCE, (_, name: string | undefined, number: string | undefined) =>
    name ? (ENTITIES[name] ?? "") : String.fromCodePoint(Number(`0${number}`)),
  )
}
