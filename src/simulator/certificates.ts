import { createPrivateKey, generateKeyPair, randomBytes, X509Certificate } from "node:crypto"
import fs from "node:fs"
import path from "node:path"
import { promisify } from "node:util"
import forge from "node-forge"

export type Certificates = {
  pemFile: string
  caFile: string
  /** The server's key and certificate. */
  serverPem: string
  /** The one client certificate that is accepted, in DER. */
  storeCertificate: Buffer
}

type Party = { name: string; key: forge.pki.rsa.PrivateKey }

const DAY_MS = 86_400_000
const VALID_DAYS = 20 * 365

/** Reads the folder's certificates, first making those that it lacks. */
export async function loadCertificates(dir: string, storeNumber: string): Promise<Certificates> {
  const pemFile = path.join(dir, "store.pem")
  const caFile = path.join(dir, "ca.pem")
  const serverFile = path.join(dir, "server.pem")

  if (!fs.existsSync(pemFile)) {
    // As weak as the ones that First Data issues, so that clients meet the same obstacles.
    const store = await newParty(storeNumber, 1024)
    write(pemFile, keyOf(store) + certify(store, store, [], forge.md.sha1.create()))
  }
  if (!fs.existsSync(caFile) || !fs.existsSync(serverFile)) {
    const [authority, server] = await Promise.all([
      newParty("First Data simulator CA", 2048),
      newParty("localhost", 2048),
    ])
    fs.rmSync(serverFile, { force: true })
    // The authority's key is not kept, so trusting it vouches for this one server only.
    write(caFile, certify(authority, authority, AUTHORITY_EXTENSIONS))
    const extensions = [...SERVER_EXTENSIONS, issuedBy(authority)]
    write(serverFile, keyOf(server) + certify(server, authority, extensions))
  }
  return {
    pemFile,
    caFile,
    serverPem: read(serverFile).pem,
    storeCertificate: read(pemFile).certificate,
  }
}

const AUTHORITY_EXTENSIONS = [
  { name: "basicConstraints", cA: true, critical: true },
  { name: "keyUsage", keyCertSign: true, critical: true },
  { name: "subjectKeyIdentifier" },
]
const SERVER_EXTENSIONS = [
  { name: "extKeyUsage", serverAuth: true },
  {
    name: "subjectAltName",
    altNames: [
      { type: 2, value: "localhost" },
      { type: 7, ip: "127.0.0.1" },
    ],
  },
]

/** Clients that verify strictly, as Python does from 3.13, refuse a certificate without this. */
function issuedBy({ key }: Party): object {
  const fingerprint = forge.pki.getPublicKeyFingerprint(forge.pki.setRsaPublicKey(key.n, key.e))
  return { name: "authorityKeyIdentifier", keyIdentifier: fingerprint.getBytes() }
}

async function newParty(name: string, modulusLength: number): Promise<Party> {
  const { privateKey } = await promisify(generateKeyPair)("rsa", { modulusLength })
  const pem = privateKey.export({ type: "pkcs1", format: "pem" }).toString()
  return { name, key: forge.pki.privateKeyFromPem(pem) }
}

function keyOf({ key }: Party): string {
  return forge.pki.privateKeyToPem(key)
}

function certify(
  subject: Party,
  issuer: Party,
  extensions: object[],
  digest: forge.md.MessageDigest = forge.md.sha256.create(),
): string {
  const certificate = forge.pki.createCertificate()
  certificate.publicKey = forge.pki.setRsaPublicKey(subject.key.n, subject.key.e)
  certificate.serialNumber = `01${randomBytes(15).toString("hex")}`
  certificate.validity.notBefore = new Date(Date.now() - DAY_MS)
  certificate.validity.notAfter = new Date(Date.now() + VALID_DAYS * DAY_MS)
  certificate.setSubject([{ name: "commonName", value: subject.name }])
  certificate.setIssuer([{ name: "commonName", value: issuer.name }])
  certificate.setExtensions(structuredClone(extensions))
  certificate.sign(issuer.key, digest)
  return forge.pki.certificateToPem(certificate)
}

/** Written under another name first, so that a kill leaves no half of a file. */
function write(file: string, pem: string): void {
  fs.writeFileSync(`${file}.new`, pem.replaceAll("\r\n", "\n"), { mode: 0o600 })
  fs.renameSync(`${file}.new`, file)
}

function read(file: string): { pem: string; certificate: Buffer } {
  const pem = fs.readFileSync(file, "utf8")
  try {
    createPrivateKey(pem)
    return { pem, certificate: new X509Certificate(pem).raw }
  } catch (cause) {
    throw new Error(`${file} is damaged. Delete it to have a new one made.`, { cause })
  }
}
