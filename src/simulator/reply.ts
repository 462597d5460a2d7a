import { inWords } from "./pacific-time"

/** A reply's `r_*` tags, without the prefix. */
export type Reply = {
  csp?: string
  time?: string
  ref?: string
  error?: string
  ordernum?: string
  message?: string
  code?: string
  tdate?: string
  score?: string
  authresponse?: string
  approved?: "APPROVED" | "SUBMITTED" | "DECLINED" | "FRAUD" | "DUPLICATE" | ""
  avs?: string
  tax?: string
  shipping?: string
}

/** Always present, in the order of the recorded replies. */
const BLANK: Reply = {
  csp: "",
  time: "",
  ref: "",
  error: "",
  ordernum: "",
  message: "",
  code: "",
  tdate: "",
  score: "",
  authresponse: "",
  approved: "",
  avs: "",
}

/** `letters` are the four address and card-code letters of a reply from the card's bank. */
export function approval(oid: string, tdate: number, ref: string, letters?: string): Reply {
  const common: Reply = { csp: "CSI", ref, ordernum: oid, tdate: `${tdate}`, approved: "APPROVED" }
  if (letters === undefined) {
    return {
      ...common,
      message: "ACCEPTED",
      code: `000000${ref}:    :${Number(ref)}:`,
      avs: "    ",
    }
  }
  const code = `123456${ref}:${letters}:10${ref}:`
  return { ...common, message: "APPROVED", code, avs: letters.trim() }
}

/** A run of tags with no root element, except for checks. */
export function writeReply(reply: Reply, now: number, isCheck: boolean): string {
  const tags = Object.entries({ ...BLANK, time: inWords(now), ...reply })
    .map(([name, value]) => `<r_${name}>${escapeXml(value ?? "")}</r_${name}>`)
    .join("")
  // The vendor's PHP client loses every tag unless a line break follows the root's.
  return isCheck ? `<response>\n${tags}</response>` : tags
}

export function escapeXml(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;")
}
