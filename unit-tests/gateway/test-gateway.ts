import { once } from "node:events"
import https from "node:https"
import { XMLParser } from "fast-xml-parser"
import { GatewayClient } from "../../src/gateway"
import { makeIdentity, makeServerIdentity } from "./certificates"
import { APPROVED } from "./fixtures"

export const store = makeIdentity({ digest: "md5" })
export const serverIdentity = makeServerIdentity()

const parser = new XMLParser({ parseTagValue: false })

/** A mutual-TLS server on loopback that records requests and answers as the test says. */
export async function startGateway({ identity = serverIdentity, ...tlsOptions } = {}) {
  const gateway = {
    requests: [],
    connections: 0,
    /** The sockets that have finished their handshake, and have not closed. */
    open: new Set(),
    url: "",
    /** A reply's body, or a function that takes over the response. */
    answer: APPROVED,
    lastOrder: () => parser.parse(gateway.requests.at(-1).xml).order,
    client: (options = {}) =>
      new GatewayClient({
        storeNumber: "1234567",
        pem: store.pem,
        url: gateway.url,
        ca: identity.cert,
        ...options,
      }),
    async stop() {
      server.closeAllConnections()
      await new Promise((resolve) => server.close(resolve))
    },
  }
  const options = {
    key: identity.key,
    cert: identity.cert,
    ca: store.cert,
    requestCert: true,
    ciphers: "DEFAULT:@SECLEVEL=0",
    ...tlsOptions,
  }
  const server = https.createServer(options, async (request, response) => {
    const { socket, url, method } = request
    const peer = socket.getPeerCertificate()
    const xml = Buffer.concat(await request.toArray()).toString("latin1")
    gateway.requests.push({ xml, url, method, peer, protocol: socket.getProtocol() })
    if (typeof gateway.answer === "function") gateway.answer(response)
    else response.end(gateway.answer)
  })
  server.on("connection", () => gateway.connections++)
  server.on("secureConnection", (socket) => {
    gateway.open.add(socket)
    socket.on("close", () => gateway.open.delete(socket))
  })
  await once(server.listen(0, "127.0.0.1"), "listening")
  gateway.url = `https://127.0.0.1:${server.address().port}/LSGSXML`
  return gateway
}

/** One server and one client for a whole spec file, reset before each test. */
export function useGateway() {
  const context = { gateway: undefined, client: undefined }
  beforeAll(async () => {
    context.gateway = await startGateway()
    context.client = context.gateway.client()
  })
  beforeEach(() =>
    Object.assign(context.gateway, { requests: [], connections: 0, answer: APPROVED }),
  )
  afterAll(() => context.gateway.stop())
  return context
}
