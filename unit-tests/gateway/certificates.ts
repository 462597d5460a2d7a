import { generateKeyPairSync } from "node:crypto"
import forge from "node-forge"

const DAY_MS = 86_400_000
let serial = 0

/** An RSA key and its certificate: self-signed, unless an issuer is given. */
export function makeIdentity({
  name = "1234567",
  bits = 1024,
  digest = "sha1",
  issuer = undefined,
  isCa = false,
  ip = undefined,
  days = 30,
  key = undefined,
} = {}) {
  key ??= generateKeyPairSync("rsa", { modulusLength: bits }).privateKey.export({
    type: "pkcs1",
    format: "pem",
  })
  const privateKey = forge.pki.privateKeyFromPem(key)
  const certificate = forge.pki.createCertificate()
  certificate.publicKey = forge.pki.setRsaPublicKey(privateKey.n, privateKey.e)
  certificate.serialNumber = String(1000 + ++serial)
  certificate.validity.notBefore = new Date(Date.now() - 10 * DAY_MS)
  certificate.validity.notAfter = new Date(Date.now() + days * DAY_MS)
  certificate.setSubject([{ name: "commonName", value: name }])
  certificate.setIssuer((issuer?.certificate ?? certificate).subject.attributes)
  certificate.setExtensions([
    { name: "basicConstraints", cA: isCa },
    ...(ip ? [{ name: "subjectAltName", altNames: [{ type: 7, ip }] }] : []),
  ])
  certificate.sign(issuer?.privateKey ?? privateKey, forge.md[digest].create())
  const cert = forge.pki.certificateToPem(certificate).replaceAll("\r", "")
  return { key, cert, pem: key + cert, privateKey, certificate }
}

export const makeServerIdentity = (options = {}) =>
  makeIdentity({ name: "gateway", bits: 2048, digest: "sha256", ip: "127.0.0.1", ...options })
