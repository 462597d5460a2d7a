import forge from "node-forge"
import { CredentialsError } from "./credentials-error"

const { asn1, pem, pkcs12, pki, util } = forge

/** A DER sequence that starts with version 3. */
export function isPkcs12(bytes: Buffer): boolean {
  return bytes[0] === 0x30 && bytes.subarray(2, 9).includes(Buffer.from([0x02, 0x01, 0x03]))
}

/** Read with node-forge, because OpenSSL 3 has dropped RC2, which Java's older files use. */
export function pkcs12ToPem(bytes: Buffer, passphrase = ""): string {
  const bags = open(bytes, passphrase).safeContents.flatMap((contents) => contents.safeBags)
  return bags
    .map((bag) => {
      if (bag.key) return pki.privateKeyToPem(bag.key)
      if (bag.cert) return pki.certificateToPem(bag.cert)
      // What is not RSA, node-forge leaves undecoded.
      const type = bag.type === pki.oids.certBag ? "CERTIFICATE" : "PRIVATE KEY"
      return pem.encode({ type, body: asn1.toDer(bag.asn1).getBytes() })
    })
    .join("")
}

function open(bytes: Buffer, passphrase: string): forge.pkcs12.Pkcs12Pfx {
  const decode = (): forge.asn1.Asn1 => asn1.fromDer(bytes.toString("latin1"))
  try {
    return pkcs12.pkcs12FromAsn1(decode(), false, passphrase)
  } catch (error) {
    if (String(error).includes("MAC could not be verified")) {
      throw new CredentialsError(passphrase ? "wrong_passphrase" : "passphrase_required")
    }
  }
  try {
    // AES files take the passphrase as UTF-16 for the MAC, which has passed by now, and as UTF-8
    // for the cipher. node-forge uses one form for both, so read again without the MAC.
    const file = decode()
    file.value = file.value.slice(0, 2)
    return pkcs12.pkcs12FromAsn1(file, false, util.encodeUtf8(passphrase))
  } catch {
    throw new CredentialsError("damaged_pkcs12")
  }
}
