import { once } from "node:events"
import { Worker } from "node:worker_threads"
import forge from "node-forge"
import { CredentialsError, type CredentialsProblem } from "./credentials-error"
import { refuseSlowKeys } from "./iterations"

type Decoded = { pem: string } | { problem: CredentialsProblem }

/** A DER sequence that starts with version 3. */
export function isPkcs12(bytes: Buffer): boolean {
  return bytes[0] === 0x30 && bytes.subarray(2, 9).includes(Buffer.from([0x02, 0x01, 0x03]))
}

/** Blocks for as long as the file's key derivation takes, which can be many seconds. */
export function pkcs12ToPem(bytes: Buffer, passphrase = ""): string {
  refuseSlowKeys(bytes)
  return pemOf(decode(forge, bytes.toString("latin1"), passphrase))
}

/** Source text, so that the thread needs no file of its own and no loader for TypeScript. */
const THREAD = `
  const { parentPort, workerData: [forge, ...input] } = require("node:worker_threads")
  parentPort.postMessage((${decode})(require(forge), ...input))`

export async function pkcs12ToPemInThread(bytes: Buffer, passphrase = ""): Promise<string> {
  refuseSlowKeys(bytes)
  const workerData = [require.resolve("node-forge"), bytes.toString("latin1"), passphrase]
  const thread = new Worker(THREAD, { eval: true, execArgv: [], workerData })
  const [decoded] = await once(thread, "message")
  return pemOf(decoded)
}

function pemOf(decoded: Decoded): string {
  if ("problem" in decoded) throw new CredentialsError(decoded.problem)
  return decoded.pem
}

/**
 * Reads with node-forge, because OpenSSL 3 has dropped RC2, which Java's older files use.
 * It also runs in the thread, so it may use nothing but its arguments.
 */
function decode(library: typeof forge, der: string, passphrase: string): Decoded {
  const { asn1, pem, pkcs12, pki, util } = library
  // AES files take the passphrase as UTF-16 for the MAC, and as UTF-8 for the cipher. node-forge
  // uses one form for both, so once the MAC has passed, read again without it.
  for (const checksMac of [true, false]) {
    try {
      const file = asn1.fromDer(der)
      if (!checksMac) file.value = file.value.slice(0, 2)
      const secret = checksMac ? passphrase : util.encodeUtf8(passphrase)
      const blocks = pkcs12
        .pkcs12FromAsn1(file, false, secret)
        .safeContents.flatMap((contents) => contents.safeBags)
        .map((bag) => {
          if (bag.key) return pki.privateKeyToPem(bag.key)
          if (bag.cert) return pki.certificateToPem(bag.cert)
          // What is not RSA, node-forge leaves undecoded.
          const type = bag.type === pki.oids.certBag ? "CERTIFICATE" : "PRIVATE KEY"
          return pem.encode({ type, body: asn1.toDer(bag.asn1).getBytes() })
        })
      return { pem: blocks.join("") }
    } catch (error) {
      if (/iteration count is (greater|too large)/.test(String(error))) {
        return { problem: "too_many_iterations" }
      }
      if (String(error).includes("MAC could not be verified")) {
        return { problem: passphrase ? "wrong_passphrase" : "passphrase_required" }
      }
    }
  }
  return { problem: "damaged_pkcs12" }
}
