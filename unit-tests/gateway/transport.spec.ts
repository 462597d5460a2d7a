import { execFileSync } from "node:child_process"
import { once } from "node:events"
import net from "node:net"
import tls from "node:tls"
import { inspect } from "node:util"
import { ENDPOINTS, GatewayClient } from "../../src/gateway"
import { makeIdentity, makeServerIdentity } from "./certificates"
import { APPROVED, payment } from "./fixtures"
import { serverIdentity, startGateway, store, useGateway } from "./test-gateway"

const loopback = useGateway()

async function saleAt(serverOptions, clientOptions = {}) {
  const gateway = await startGateway(serverOptions)
  try {
    return { result: await gateway.client(clientOptions).sale(payment), requests: gateway.requests }
  } finally {
    await gateway.stop()
  }
}

async function saleAtTcp(onConnection, options = {}) {
  const sockets = []
  const server = net.createServer((socket) => {
    sockets.push(socket.on("error", () => {}))
    onConnection(socket)
  })
  await once(server.listen(0, "127.0.0.1"), "listening")
  try {
    const url = `https://127.0.0.1:${server.address().port}/`
    return await loopback.gateway.client({ url }).sale(payment, options)
  } finally {
    sockets.forEach((socket) => socket.destroy())
    server.close()
  }
}

describe("mutual TLS", () => {
  it.each([
    ["md5", 1024, "TLSv1.2"],
    ["md5", 1024, "TLSv1.3"],
    ["sha1", 1024, "TLSv1.2"],
    ["sha1", 1024, "TLSv1.3"],
    ["sha256", 2048, "TLSv1.3"],
  ])("presents a %s certificate of %d bits over %s", async (digest, bits, maxVersion) => {
    const { pem, cert } = makeIdentity({ digest, bits })
    const { result, requests } = await saleAt({ ca: cert, maxVersion }, { pem })
    expect(result.outcome).toBe("approved")
    expect(requests).toMatchObject([
      { method: "POST", url: "/LSGSXML", protocol: maxVersion, peer: { bits } },
    ])
  })

  it("leaves the TLS defaults of the process as they were", async () => {
    const defaultsOf = (module, identity) => {
      let takesWeakKey = true
      try {
        module.createSecureContext(identity)
      } catch {
        takesWeakKey = false
      }
      return [module.DEFAULT_CIPHERS, module.DEFAULT_MIN_VERSION, takesWeakKey]
    }
    const weak = { key: String(store.key), cert: String(store.cert) }
    // Each build of Node has its own defaults, so a process without our code is asked for them.
    const script = `JSON.stringify((${defaultsOf})(tls, JSON.parse(fs.readFileSync(0))))`
    const untouched = execFileSync(process.execPath, ["-p", script], {
      input: JSON.stringify(weak),
    })
    expect((await saleAt({})).result.outcome).toBe("approved")
    expect(defaultsOf(tls, weak)).toEqual(JSON.parse(untouched))
    expect(tls.DEFAULT_CIPHERS).not.toContain("SECLEVEL")
    expect(tls.DEFAULT_MIN_VERSION).toBe("TLSv1.2")
  })

  const issuedBy = (authority, options = {}) => {
    const issuer = makeIdentity({ name: "authority", isCa: true, digest: "sha256", ...authority })
    return [{ identity: makeServerIdentity({ issuer, ...options }) }, { ca: issuer.cert }]
  }

  it("trusts a server whose certificate comes from the given authority", async () => {
    expect((await saleAt(...issuedBy({ bits: 2048 }))).result.outcome).toBe("approved")
  })

  it.each([
    ["no known authority", () => [{}, { ca: undefined }]],
    ["another name", () => [{ identity: makeServerIdentity({ ip: "127.0.0.2" }) }]],
    ["an expired certificate", () => [{ identity: makeServerIdentity({ days: -1 }) }]],
    ["a 1024-bit key", () => [{ identity: makeServerIdentity({ bits: 1024 }) }]],
    ["a 1024-bit authority", () => issuedBy({ bits: 1024 })],
    ["a SHA-1 signature", () => issuedBy({ bits: 2048 }, { digest: "sha1" })],
  ])("sends nothing to a server with %s", async (_, options) => {
    const { result, requests } = await saleAt(...options())
    expect(result).toMatchObject({ outcome: "failed", reason: "untrusted_server", sent: false })
    expect(requests).toEqual([])
  })

  it("sends nothing over TLS 1.1", async () => {
    const { result } = await saleAt({ minVersion: "TLSv1", maxVersion: "TLSv1.1" })
    expect(result).toMatchObject({ outcome: "failed", reason: "handshake_failed", sent: false })
  })

  it("reads a certificate alert as a refusal", async () => {
    // Node's servers close without an alert, so this one writes the record by hand.
    const badCertificate = Buffer.from([21, 3, 3, 0, 2, 2, 42])
    const result = await saleAtTcp((socket) =>
      socket.once("data", () => socket.end(badCertificate)),
    )
    expect(result).toMatchObject({ outcome: "failed", reason: "certificate_refused", sent: false })
  })

  it("reads a TLS 1.3 alert after the handshake as a refusal", async () => {
    // The server takes only EC signatures, so our RSA certificate is withheld and then missed.
    const sigalgs = "ECDSA+SHA256:RSA-PSS+SHA512"
    const { result, requests } = await saleAt({ sigalgs })
    expect(result).toMatchObject({ outcome: "failed", reason: "certificate_refused" })
    expect(requests).toEqual([])
  })
})

describe("before the request has left", () => {
  it("fails when nothing listens", async () => {
    const gateway = await startGateway()
    await gateway.stop()
    expect(await gateway.client().sale(payment)).toMatchObject({
      outcome: "failed",
      reason: "unreachable",
      sent: false,
      orderId: "a1",
    })
  })

  it.each([
    ["stalls", () => {}, { timeoutMs: 100 }],
    ["is cut", (socket) => socket.destroy(), {}],
  ])("fails when the handshake %s", async (_, onConnection, options) => {
    expect(await saleAtTcp(onConnection, options)).toMatchObject({
      outcome: "failed",
      reason: "unreachable",
      sent: false,
    })
  })

  describe("with the default deadline", () => {
    beforeEach(() => jest.useFakeTimers({ doNotFake: ["nextTick", "queueMicrotask"] }))
    afterEach(() => jest.useRealTimers())

    it.each([false, true])("gives up on a handshake within 10 s (spare: %s)", async (hasSpare) => {
      const server = net.createServer((socket) => socket.on("error", () => {}).resume())
      await once(server.listen(0, "127.0.0.1"), "listening")
      const client = loopback.gateway.client({ url: `https://127.0.0.1:${server.address().port}/` })
      if (hasSpare) client.connectAhead(new AbortController().signal)
      const sale = client.sale(payment)
      await once(server, "connection")
      jest.advanceTimersByTime(9_000)
      expect(await sale).toMatchObject({ outcome: "failed", reason: "unreachable", sent: false })
      await once(server.close(), "close")
    })

    it("waits longer than that for a reply", async () => {
      loopback.gateway.answer = (response) => {
        jest.advanceTimersByTime(60_000)
        response.end(APPROVED)
      }
      expect((await loopback.client.sale(payment)).outcome).toBe("approved")
    })
  })
})

describe("after the request has left", () => {
  const raw = (text) => (response) => response.socket.end(text)
  const status =
    (code, body = "", headers = {}) =>
    (response) =>
      response.writeHead(code, headers).end(body)
  const head = "HTTP/1.1 200 OK\r\nConnection: close\r\n"

  it.each([
    ["a dropped connection", (response) => response.destroy(), "connection_lost"],
    ["an empty reply", "", "unreadable_reply"],
    ["a reply that is not HTTP", raw("hello\r\n\r\n"), "unreadable_reply"],
    [
      "a body shorter than announced",
      raw(`${head}Content-Length: 9999\r\n\r\n${APPROVED}`),
      expect.any(String),
    ],
    [
      "chunks that do not end",
      raw(
        `${head}Transfer-Encoding: chunked\r\n\r\n${APPROVED.length.toString(16)}\r\n${APPROVED}\r\n`,
      ),
      expect.any(String),
    ],
    ["an oversized reply", APPROVED + " ".repeat(70_000), "unreadable_reply"],
    ["HTTP 500, whatever its body", status(500, APPROVED), "http_error"],
    ["HTTP 400 with an answer in it", status(400, APPROVED), "http_error"],
    ["a redirect, which it does not follow", status(303, "", { location: "/other" }), "http_error"],
  ])("knows no outcome after %s, and sends once", async (_, answer, reason) => {
    loopback.gateway.answer = answer
    expect(await loopback.client.sale(payment)).toMatchObject({
      outcome: "unknown",
      reason,
      sent: true,
    })
    expect(loopback.gateway.connections).toBe(1)
  })

  it.each([
    ["never comes", () => {}],
    [
      "drips",
      (response) => {
        const drip = setInterval(() => response.write(" "), 20)
        response.on("close", () => clearInterval(drip))
      },
    ],
  ])("gives up at the deadline on a reply that %s, and hangs up", async (_, answer) => {
    const closed = new Promise((resolve) => {
      loopback.gateway.answer = (response) => answer(response.on("close", resolve))
    })
    expect(await loopback.client.sale(payment, { timeoutMs: 2000 })).toMatchObject({
      outcome: "unknown",
      reason: "timeout",
      sent: true,
    })
    await closed
  })

  it("fails when a web server turns the request away", async () => {
    loopback.gateway.answer = status(403, "<h1>Forbidden</h1>")
    expect(await loopback.client.sale(payment)).toMatchObject({
      outcome: "failed",
      reason: "http_refused",
      gatewayText: "HTTP 403",
    })
  })

  it("reads a reply that ends with its connection", async () => {
    loopback.gateway.answer = raw(`HTTP/1.0 200 OK\r\n\r\n${APPROVED}`)
    expect((await loopback.client.sale(payment)).outcome).toBe("approved")
  })

  it("has 100 calls in flight at once, each on its own connection", async () => {
    const waiting = []
    loopback.gateway.answer = (response) => {
      if (waiting.push(response) === 100) waiting.forEach((each) => each.end(APPROVED))
    }
    const results = await Promise.all(
      Array.from({ length: 100 }, () => loopback.client.sale(payment)),
    )
    expect(results.map((result) => result.outcome)).toEqual(Array(100).fill("approved"))
    expect(loopback.gateway.connections).toBe(100)
  })
})

describe("the client's options", () => {
  it("names First Data's two endpoints, and waits 70 seconds in live mode by default", () => {
    expect(ENDPOINTS).toEqual({
      production: "https://secure.linkpt.net:1129/LSGSXML",
      staging: "https://staging.linkpt.net:1129/LSGSXML",
    })
    expect(loopback.client).toMatchObject({ timeoutMs: 70_000, mode: "live" })
  })

  it.each([
    ["url", undefined],
    ["url", "http://127.0.0.1/"],
    ["url", "https://user:secret@127.0.0.1/"],
    ["storeNumber", "12<34"],
    ["mode", "test"],
    ["timeoutMs", 0],
    ["ca", "ca.pem"],
  ])("refuses %s %p", (field, value) => {
    const options = {
      storeNumber: "1",
      pem: store.pem,
      url: loopback.gateway.url,
      ca: serverIdentity.cert,
    }
    expect(() => new GatewayClient({ ...options, [field]: value })).toThrow(
      expect.objectContaining({
        name: "GatewayInputError",
        field,
        message: expect.stringContaining(`${field} must`),
      }),
    )
  })

  it("never prints its key", () => {
    const printed =
      inspect(loopback.client, { showHidden: true, depth: null }) + JSON.stringify(loopback.client)
    expect(printed).toContain("1234567")
    expect(printed).not.toMatch(/PRIVATE|MII/)
  })
})
