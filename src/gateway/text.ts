import { asciiDigits } from "../places"
import { transliterate } from "./transliterate"

/** No field is nearly this long, and patterns should not run over more. */
export const MAX_FIELD_LENGTH = 4096

/** One line of printable ASCII, at most `limit` long. Whether the gateway reads more is not known. */
export function fitText(text: string, limit: number): string {
  // Without the space, "12½" would become "121/2", and the bank be asked about house 121.
  const spaced = asciiDigits(text.slice(0, MAX_FIELD_LENGTH)).replace(/(?<=\d)[¼-¾⅐-⅞]/g, " $&")
  return transliterate(spaced)
    .replace(/[^!-~]+/g, " ")
    .trim()
    .slice(0, limit)
    .trimEnd()
}

/** ASCII digits, less the spaces, dashes and invisible marks that people type or paste between. */
export function withoutSeparators(text: string): string {
  return asciiDigits(text.normalize("NFKC")).replace(/[\s\p{Pd}\p{Cf}]/gu, "")
}
