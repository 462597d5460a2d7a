import { X509Certificate } from "node:crypto"
import fs from "node:fs"
import https from "node:https"
import tls from "node:tls"
import forge from "node-forge"
import { startSimulator } from "../../src/simulator"
import { CARD, tagsOf, useSimulator } from "./harness"

const gateway = useSimulator()
const sale = (parts = {}) => gateway.order("Sale", { amount: "1.00", creditcard: CARD, ...parts })
const answerTo = async (body, options?) => tagsOf((await gateway.post(body, options)).text)

function sendRaw(...pieces: string[]) {
  const port = Number(new URL(gateway.simulator.url).port)
  const socket = tls.connect({ host: "127.0.0.1", port, ...gateway.tls }, async () => {
    for (const piece of pieces) await new Promise((sent) => socket.write(piece, sent))
  })
  return socket.toArray().then((chunks) => chunks.join(""))
}

describe("certificates", () => {
  let stranger
  beforeAll(async () => {
    const other = await startSimulator()
    const pem = fs.readFileSync(other.pemFile)
    stranger = { key: pem, cert: pem }
    await other.close()
  })
  const none = { key: undefined, cert: undefined }

  it("issues a PKCS#1 key of 1024 bits, then a self-signed certificate", () => {
    const pem = fs.readFileSync(gateway.simulator.pemFile, "utf8")
    const certificate = new X509Certificate(pem)
    expect(pem.match(/BEGIN [A-Z ]+/g)).toEqual(["BEGIN RSA PRIVATE KEY", "BEGIN CERTIFICATE"])
    expect(certificate.publicKey.asymmetricKeyDetails.modulusLength).toBe(1024)
    expect(certificate.verify(certificate.publicKey)).toBe(true)
  })

  it("is valid as localhost too, and under no other name", async () => {
    expect((await answerTo(sale(), { servername: "localhost" })).approved).toBe("APPROVED")
    await expect(gateway.post(sale(), { servername: "shop.example" })).rejects.toThrow(/altnames/)
  })

  it("names its authority's key, which strict clients such as Python's require", () => {
    const { caFile } = gateway.simulator
    const [authority, server] = [caFile, caFile.replace(/ca\.pem$/, "server.pem")].map((file) =>
      forge.pki.certificateFromPem(new X509Certificate(fs.readFileSync(file)).toString()),
    )
    expect(server.getExtension("authorityKeyIdentifier")?.value).toContain(
      authority.generateSubjectKeyIdentifier().getBytes(),
    )
  })

  it("refuses a wrong or missing certificate with an alert", async () => {
    await expect(gateway.post(sale(), stranger)).rejects.toThrow(/alert unknown ca/)
    await expect(gateway.post(sale(), none)).rejects.toThrow(/alert unknown ca/)
    expect(await gateway.get("/transactions")).toEqual({ transactions: [] })
  })

  it("can refuse them with an empty reply", async () => {
    await gateway.set("/behaviour", { refusedCertificate: "empty-reply" })
    await expect(gateway.post(sale(), stranger)).rejects.toThrow("socket hang up")
    await expect(gateway.post(sale(), none)).rejects.toThrow("socket hang up")
    expect(await gateway.get("/transactions")).toEqual({ transactions: [] })
    expect((await answerTo(sale())).approved).toBe("APPROVED")
  })
})

describe("other clients", () => {
  it("takes any path and content type", async () => {
    const headers = { "content-type": "application/x-www-form-urlencoded" }
    expect((await answerTo(sale(), { path: "/", headers })).approved).toBe("APPROVED")
  })

  it.each([true, false])(
    "serves an agent that reuses sessions (keep-alive %s)",
    async (keepAlive) => {
      const agent = new https.Agent({ keepAlive })
      for (let i = 0; i < 3; i++)
        expect((await answerTo(sale(), { agent })).approved).toBe("APPROVED")
      agent.destroy()
    },
  )

  it("takes bare XML in pieces", async () => {
    const reply = await sendRaw(sale().slice(0, -4), sale().slice(-4))
    expect(reply).toMatch(/^<r_csp>CSI.*<r_approved>APPROVED</)
  })

  it("takes HTTP/1.0 with no host", async () => {
    const reply = await sendRaw(
      `POST / HTTP/1.0\r\nContent-Length: ${sale().length}\r\n\r\n`,
      sale(),
    )
    expect(tagsOf(reply).approved).toBe("APPROVED")
  })

  it("takes a declaration, comments, capitals, empty elements, entities and CDATA", async () => {
    const billing = { name: "A &amp; B &#67;", company: "<![CDATA[<&amp;>]]>", city: "" }
    const body = sale({ billing, telecheck: { routing: "" }, periodic: { action: "" } })
      .replace(/<\/?\w+>/g, (tag) => tag.toUpperCase())
      .replace("<ORDER>", "<ORDER>\n  <notes/><items><item/></items>")
    const reply = await answerTo(`\uFEFF<?xml version="1.0"?>\n<!-- a sale -->${body}\n`)
    expect(reply.approved).toBe("APPROVED")
    const { requests } = await gateway.get("/requests")
    expect(requests[0].billing).toEqual({ name: "A & B C", company: "<&amp;>" })
  })
})

describe("bad XML", () => {
  it.each([
    ["an empty body", () => ""],
    ["a cut-off order", () => sale().slice(0, -8)],
    ["another root", () => "<sale></sale>"],
    ["two orders", () => sale() + sale()],
    ["a raw ampersand", () => sale({ billing: { name: "A & B" } })],
    ["an unknown entity", () => sale({ billing: { name: "&eacute;" } })],
    ["an accented letter", () => sale({ billing: { name: "Zoë" } })],
    ["Latin-1", () => Buffer.from(sale({ billing: { name: "Zoë" } }), "latin1")],
    ["a DTD", () => `<!DOCTYPE order [<!ENTITY a "b">]>${sale()}`],
    ["a dollar sign", () => sale({ amount: "$1.00" })],
    ["a comma in an amount", () => sale({ amount: "1,000.00" })],
    ["a four-digit year", () => sale({ creditcard: { ...CARD, cardexpyear: "2099" } })],
    ["a body over a megabyte", () => sale() + " ".repeat(1_100_000)],
  ])("refuses %s", async (_, body) => {
    expect(await answerTo(body())).toMatchObject({ error: "SGS-020003: Invalid XML", approved: "" })
    expect(await gateway.get("/orders")).toEqual({ orders: [] })
  })

  it("can be set to accept UTF-8", async () => {
    await gateway.set("/behaviour", { acceptUtf8: true })
    expect((await answerTo(sale({ billing: { name: "Zoë" } }))).approved).toBe("APPROVED")
  })
})
