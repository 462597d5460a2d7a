import anyAscii from "any-ascii"

/** One line of printable ASCII, at most `limit` long. Whether the gateway reads more is not known. */
export function fitText(text: string, limit: number): string {
  return anyAscii(text)
    .replace(/[^!-~]+/g, " ")
    .trim()
    .slice(0, limit)
    .trimEnd()
}

/** Drops the spaces, dashes and invisible marks that people type or paste between digits. */
export function withoutSeparators(text: string): string {
  return text.normalize("NFKC").replace(/[\s\p{Pd}\p{Cf}]/gu, "")
}
