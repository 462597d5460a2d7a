import { createPrivateKey, sign, verify, X509Certificate, type KeyObject } from "node:crypto"
import { types } from "node:util"
import { CredentialsError } from "./credentials-error"
import { refuseSlowKeys } from "./iterations"
import { findPemBlocks, type PemBlock } from "./pem"
import { isPkcs12, pkcs12ToPem, pkcs12ToPemInThread } from "./pkcs12"
import { secureContext } from "./tls"

export interface Credentials {
  /** The unencrypted key, then the certificate. It is left out when the object is printed. */
  readonly pem: string
  readonly subject: string
  /** SHA-256, as pairs of hex digits between colons. */
  readonly fingerprint: string
  readonly expiresAt: Date
  readonly keyBits: number
}

const MAX_FILE_BYTES = 256 * 1024
const JAVA_KEYSTORE = Buffer.from("feedfeed", "hex")

/** Reads a store's PEM as it was pasted, or its PKCS#12 file. Throws a `CredentialsError`. */
export function readCredentials(
  input: string | Uint8Array,
  passphrase?: string | null,
): Credentials {
  const found = recognize(input)
  const blocks = Array.isArray(found) ? found : findPemBlocks(pkcs12ToPem(found, passphrase ?? ""))
  return credentialsOf(blocks, passphrase || undefined)
}

/** The same for a server: a PKCS#12 file, which can take many seconds, is read in a thread. */
export async function readCredentialsAsync(
  input: string | Uint8Array,
  passphrase?: string | null,
): Promise<Credentials> {
  const found = recognize(input)
  if (Array.isArray(found)) return credentialsOf(found, passphrase || undefined)
  return credentialsOf(findPemBlocks(await pkcs12ToPemInThread(found, passphrase ?? "")))
}

function credentialsOf(blocks: PemBlock[], passphrase?: string): Credentials {
  const keys = readKeys(blocks, passphrase)
  const certificates = readCertificates(blocks)

  const pairs = keys.flatMap((key) =>
    certificates
      .filter((each) => each.checkPrivateKey(key))
      .map((certificate) => ({ key, certificate })),
  )
  // A renewed certificate may stand beside the old one, with the same key.
  const [pair] = pairs.sort(
    (a, b) => Date.parse(b.certificate.validTo) - Date.parse(a.certificate.validTo),
  )
  if (!pair) throw new CredentialsError("key_mismatch")
  const { key, certificate } = pair
  if (pairs.some((other) => !other.key.equals(key)))
    throw new CredentialsError("several_identities")
  if (!signs(key, certificate)) throw new CredentialsError("damaged_key")

  const issuers = certificates.filter((other) => other.ca && !other.checkPrivateKey(key))
  const chain = certificate.issuer === certificate.subject ? [] : issuers
  const pem = [key.export({ type: "pkcs8", format: "pem" }), certificate, ...chain].join("")
  const keyBits = certificate.toLegacyObject().bits ?? 0
  // Fails now, while the merchant is looking, if TLS will not take the certificate.
  secureContext({ pem, keyBits })

  const credentials = {
    pem,
    subject: (certificate.subject ?? "").replaceAll("\n", ", "),
    fingerprint: certificate.fingerprint256,
    expiresAt: new Date(certificate.validTo),
    keyBits,
  }
  return Object.defineProperty(credentials, "pem", { enumerable: false })
}

/** The blocks of a PEM, or the bytes of a PKCS#12 file. */
function recognize(input: string | Uint8Array): PemBlock[] | Buffer {
  if (typeof input !== "string" && !types.isUint8Array(input)) throw new CredentialsError("empty")
  if (input.length > MAX_FILE_BYTES) throw new CredentialsError("too_large")
  const file = Buffer.from(input)
  if (asText(file).trim() === "") throw new CredentialsError("empty")

  // Forms and environment variables carry a file as base64, perhaps in a data URL.
  const decoded = Buffer.from(asText(file).replace(/^data:[^,]*,|\\[rn]/g, ""), "base64")
  for (const bytes of [file, decoded]) {
    if (bytes.subarray(0, 4).equals(JAVA_KEYSTORE)) throw new CredentialsError("java_keystore")
    if (isPkcs12(bytes)) return bytes
    const blocks = findPemBlocks(asText(bytes))
    if (blocks.length > 0) return blocks
  }
  throw new CredentialsError("unrecognized")
}

/** All that counts in a PEM is ASCII, so this reads UTF-8, UTF-16 and any code page alike. */
function asText(bytes: Buffer): string {
  return bytes
    .toString("latin1")
    .replaceAll("\0", "")
    .replace(/[\x80-\xff]+/g, " ")
}

/** Blocks that do not parse are passed over: an email may quote the BEGIN and END lines. */
function readAll<Parsed>(blocks: PemBlock[], parse: (pem: string) => Parsed): Parsed[] {
  return blocks.flatMap(({ pem }) => {
    try {
      return pem ? [parse(pem)] : []
    } catch {
      return []
    }
  })
}

function readKeys(all: PemBlock[], passphrase: string | undefined): KeyObject[] {
  const blocks = all.filter((block) => block.kind === "key")
  if (blocks.length === 0) throw new CredentialsError("no_key")
  for (const { pem, encrypted } of blocks) {
    if (pem && encrypted) refuseSlowKeys(Buffer.from(pem.replace(/^-.*/gm, ""), "base64"))
  }
  const keys = readAll(blocks, (key) => createPrivateKey({ key, passphrase: passphrase ?? "" }))
  if (keys.length > 0) return keys
  if (!blocks.some((block) => block.encrypted)) throw new CredentialsError("damaged_key")
  throw new CredentialsError(passphrase ? "wrong_passphrase" : "passphrase_required")
}

function readCertificates(all: PemBlock[]): X509Certificate[] {
  const blocks = all.filter((block) => block.kind === "certificate")
  if (blocks.length === 0) throw new CredentialsError("no_certificate")
  const certificates = readAll(blocks, (pem) => new X509Certificate(pem))
  if (certificates.length === 0) throw new CredentialsError("damaged_certificate")
  return certificates
}

/** A key with a wrong character can still parse, and its public half still match. */
function signs(key: KeyObject, certificate: X509Certificate): boolean {
  const message = Buffer.from("proof")
  try {
    return verify(null, message, certificate.publicKey, sign(null, message, key))
  } catch {
    return false
  }
}
