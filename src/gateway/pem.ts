export interface PemBlock {
  kind: "key" | "certificate"
  encrypted: boolean
  /** As OpenSSL wants it, or null when the END line is missing. */
  pem: string | null
}

/** What mail programs, web pages and environment files put between a PEM's characters. */
const WRAPPING = [
  /\\{1,8}(?:[rnt]|u00(?:0[9ad]|a0))/gi,
  /<\/?(?:br|p|div|pre|span)\b[^<>]{0,200}>|&(?:nbsp|gt|#1[03]|#160);/gi,
  /=(?:3D|20|09|0D|0A|C2|A0)/g,
]

/** Dashes are not required: word processors replace them. */
const MARKER =
  /(BEGIN|END)[\s>\xa0]+(?:(RSA|EC|ENCRYPTED)[\s>\xa0]+)?(PRIVATE[\s>\xa0]+KEY|CERTIFICATE)(?! REQUEST)/g

/** The cipher fixes the length of the IV, which matters when the line breaks are lost. */
const CIPHER_HEADER = /DEK-Info:\s*(AES-\d+-CBC,[\dA-F]{32}|DES(?:-EDE3)?-CBC,[\dA-F]{16})/i

/** Finds the keys and certificates in any text, and writes each one out again. */
export function findPemBlocks(pasted: string): PemBlock[] {
  const text = WRAPPING.reduce((rest, wrapping) => rest.replace(wrapping, "\n"), pasted)
  const markers = [...text.matchAll(MARKER)]

  return markers.flatMap((begin, index): PemBlock[] => {
    const [marker, edge, flavor, noun] = begin
    if (edge !== "BEGIN") return []
    const kind = noun === "CERTIFICATE" ? "certificate" : "key"
    const end = markers[index + 1]
    if (end?.[1] !== "END") return [{ kind, encrypted: false, pem: null }]

    const label = kind === "key" ? `${flavor ?? ""} PRIVATE KEY`.trim() : "CERTIFICATE"
    const body = text.slice(begin.index + marker.length, end.index)
    const cipher = CIPHER_HEADER.exec(body)
    const base64 = body
      .slice(cipher ? cipher.index + cipher[0].length : 0)
      .replace(/[^A-Za-z0-9+/]/g, "")
    const pem = [
      `-----BEGIN ${label}-----`,
      ...(cipher ? ["Proc-Type: 4,ENCRYPTED", `DEK-Info: ${cipher[1]}`, ""] : []),
      ...(Buffer.from(base64, "base64")
        .toString("base64")
        .match(/.{1,64}/g) ?? []),
      `-----END ${label}-----\n`,
    ].join("\n")
    return [{ kind, encrypted: flavor === "ENCRYPTED" || cipher !== null, pem }]
  })
}
