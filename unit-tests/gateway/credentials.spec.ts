import { createPrivateKey, X509Certificate } from "node:crypto"
import { inspect } from "node:util"
import forge from "node-forge"
import { readCredentials, readCredentialsAsync } from "../../src/gateway"
import { makeIdentity } from "./certificates"

const store = makeIdentity({ digest: "md5" })
const other = makeIdentity({ name: "other" })
const { key, cert, pem } = store
const clean = createPrivateKey(key).export({ type: "pkcs8", format: "pem" }) + cert

const encrypted = (type, cipher) =>
  createPrivateKey(key).export({ type, format: "pem", cipher, passphrase: "sésame" }) + cert

function pkcs12(algorithm, passphrase) {
  const file = forge.pkcs12.toPkcs12Asn1(store.privateKey, store.certificate, passphrase, {
    algorithm,
  })
  return Buffer.from(forge.asn1.toDer(file).getBytes(), "latin1")
}

/** Claims 1,000,001 iterations in place of the first or last 2,048, without the work of making it. */
function overLimit(der, where) {
  const counts = []
  const wrapped = []
  const visit = (node) => {
    if (Array.isArray(node.value)) node.value.forEach(visit)
    else if (node.value === "\x08\x00") counts.push(node)
    else if (node.type === forge.asn1.Type.OCTETSTRING && node.value.startsWith("0\x82")) {
      const inner = forge.asn1.fromDer(node.value)
      visit(inner)
      wrapped.push([node, inner])
    }
  }
  const root = forge.asn1.fromDer(der.toString("latin1"))
  visit(root)
  counts.at(where).value = "\x0f\x42\x41"
  for (const [node, inner] of wrapped) node.value = forge.asn1.toDer(inner).getBytes()
  return Buffer.from(forge.asn1.toDer(root).getBytes(), "latin1")
}

const slowKey = () => {
  const options = { type: "pkcs8", format: "der", cipher: "aes-128-cbc", passphrase: "a" }
  const body = overLimit(createPrivateKey(key).export(options), 0).toString("latin1")
  return forge.pem.encode({ type: "ENCRYPTED PRIVATE KEY", body })
}

describe("a store's certificate", () => {
  it("is described without its key", () => {
    const credentials = readCredentials(pem)
    const certificate = new X509Certificate(cert)
    expect({ ...credentials }).toEqual({
      subject: "CN=1234567",
      fingerprint: certificate.fingerprint256,
      expiresAt: new Date(certificate.validTo),
      keyBits: 1024,
    })
    expect(inspect(credentials) + JSON.stringify(credentials)).not.toContain("PRIVATE")
  })

  it.each([
    ["indented, with CRLF", pem.replace(/^/gm, " \t").replaceAll("\n", "\r\n")],
    ["certificate first", cert + key],
    [
      "in an email that names the markers",
      `Copy from -----BEGIN RSA PRIVATE KEY----- to -----END CERTIFICATE-----.\n\n${pem}\nRegards`,
    ],
    ["quoted twice", pem.replace(/^/gm, "> > ")],
    ["quoted-printable", pem.replaceAll("=", "=3D").replace(/^[\w+/]{30}/gm, "$&=\r\n")],
    ["from a web page", pem.replaceAll("\n", "<br />&nbsp;")],
    ["without line breaks", pem.replaceAll("\n", "")],
    ["with spaces for line breaks", pem.replaceAll("\n", " ")],
    ["escaped twice", JSON.stringify(JSON.stringify(pem))],
    ["from a word processor", pem.replaceAll("-----", "—–").replaceAll(" ", "\u00a0")],
    ["in UTF-16", Buffer.from(`\ufeff${pem}`, "utf16le")],
    ["in big-endian UTF-16", Buffer.from(`\ufeff${pem}`, "utf16le").swap16()],
    ["as bytes with a BOM", new TextEncoder().encode(`\ufeff${pem}`)],
    ["as base64", btoa(pem)],
    ["pasted twice, beside a stranger", other.cert + pem + pem],
    ["beside its expired forerunner", makeIdentity({ key, days: -1 }).cert + pem],
  ])("is read %s", (_, input) => {
    expect(readCredentials(input).pem).toBe(clean)
  })

  it.each([
    ["an encrypted PKCS#1 key", encrypted("pkcs1", "des-ede3-cbc"), "sésame"],
    [
      "an encrypted PKCS#1 key on one line",
      encrypted("pkcs1", "aes-256-cbc").replaceAll("\n", ""),
      "sésame",
    ],
    ["an encrypted PKCS#8 key", encrypted("pkcs8", "aes-128-cbc"), "sésame"],
    ["a plain key, which needs none", pem, "unused"],
    ["3DES PKCS#12", pkcs12("3des", "sésame"), "sésame"],
    ["AES PKCS#12", pkcs12("aes256", "sesame"), "sesame"],
    [
      "PKCS#12 as base64",
      pkcs12("3des", "sesame").toString("base64").replace(/.{76}/g, "$&\n"),
      "sesame",
    ],
    ["PKCS#12 with an empty one", pkcs12("3des", ""), undefined],
  ])("takes the passphrase of %s", async (_, input, passphrase) => {
    expect(readCredentials(input, passphrase).pem).toBe(clean)
    expect((await readCredentialsAsync(input, passphrase)).pem).toBe(clean)
  })

  it("is read from PKCS#12 without a key being derived in the caller's thread", async () => {
    const file = pkcs12("3des", "sesame")
    const derive = jest.spyOn(forge.pkcs12, "generateKey")
    expect((await readCredentialsAsync(file, "sesame")).pem).toBe(clean)
    expect(derive).not.toHaveBeenCalled()
    readCredentials(file, "sesame")
    expect(derive).toHaveBeenCalled()
    derive.mockRestore()
  })

  it("keeps the authorities that issued it", () => {
    const issuer = makeIdentity({ name: "authority", isCa: true, digest: "sha256" })
    const issued = makeIdentity({ issuer, digest: "sha256" })
    expect(readCredentials(issuer.cert + issued.pem).pem.endsWith(issued.cert + issuer.cert)).toBe(
      true,
    )
  })

  it("does not blame the passphrase alone for a key in a cipher that OpenSSL has dropped", () => {
    const des = forge.pki.encryptRsaPrivateKey(store.privateKey, "a", {
      legacy: true,
      algorithm: "des",
    })
    expect(() => readCredentials(des + cert, "a")).toThrow(/cipher.*DES/)
  })

  const withoutLine = (text) => text.split("\n").toSpliced(4, 1).join("\n")

  it.each(
    [
      ["empty", " \n"],
      ["empty", undefined],
      ["too_large", pem + " ".repeat(300_000)],
      ["unrecognized", "/etc/store/1234567.pem"],
      ["unrecognized", "\\".repeat(250_000)],
      ["java_keystore", Buffer.from("feedfeed00000002", "hex")],
      ["no_key", cert],
      ["no_certificate", key],
      ["damaged_key", withoutLine(key) + cert],
      ["damaged_key", key.slice(0, 400) + cert],
      ["damaged_certificate", key + withoutLine(cert)],
      ["damaged_pkcs12", pkcs12("3des", "a").subarray(0, 500), "a"],
      ["too_many_iterations", overLimit(pkcs12("aes256", "a"), 0), "a"],
      ["too_many_iterations", overLimit(pkcs12("3des", "a"), -1), "a"],
      ["too_many_iterations", slowKey() + cert, "a"],
      ["passphrase_required", encrypted("pkcs1", "aes-128-cbc")],
      ["passphrase_required", pkcs12("aes256", "a")],
      ["wrong_passphrase", encrypted("pkcs8", "aes-128-cbc"), "b"],
      ["wrong_passphrase", pkcs12("3des", "a"), "b"],
      ["key_mismatch", other.key + cert],
      ["several_identities", pem + other.pem],
      ["too_weak", makeIdentity({ bits: 512 }).pem],
    ].map(([problem, input, passphrase]) => ({ problem, input, passphrase })),
  )("is refused as $problem ($#)", async ({ problem, input, passphrase }) => {
    const refusal = expect.objectContaining({ name: "CredentialsError", problem })
    expect(() => readCredentials(input, passphrase)).toThrow(refusal)
    await expect(readCredentialsAsync(input, passphrase)).rejects.toEqual(refusal)
  })
})
