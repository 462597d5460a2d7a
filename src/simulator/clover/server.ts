import http from "node:http"
import net from "node:net"
import tls from "node:tls"
import { z } from "zod"
import type { Gateway } from "../gateway"
import { LOOPBACK, readBody } from "../listener"
import { acrossNetwork } from "../network-delay"
import { receive } from "./api"
import { hostedFieldsAsset } from "./hosted-fields"
import type { Body } from "./money-calls"
import type { RateLimits } from "./rate-limits"
import { invalid, Refusal } from "./refusal"

/** Made up, in the forms that Clover's dashboard gives. They open nothing but a simulator. */
export const CLOVER_ACCOUNT = {
  publicToken: "0123456789abcdef0123456789abcdef",
  privateToken: "00000000-1111-2222-3333-444444444444",
  merchantId: "SIMULATOR0001",
}

/** Clover's three hosts at one address: plain HTTP, or TLS if there is a `serverPem`. */
export function createCloverServer(
  gateway: Gateway,
  limits: RateLimits,
  serverPem?: string,
): net.Server {
  const latest = new WeakMap<object, http.ServerResponse>()
  const httpServer = http.createServer((request, response) => {
    latest.set(request.socket, response)
    serve(gateway, limits, request, response).catch((error) => {
      if (request.complete) console.error("The Clover simulator failed on a request:", error)
      response.destroy()
    })
  })
  // The vendor's Node client writes "{}" after a GET whose length it gives as zero.
  httpServer.on("clientError", (_error, socket) => {
    const response = latest.get(socket)
    if (response?.req.complete && !response.headersSent) response.setHeader("connection", "close")
    else socket.end("HTTP/1.1 400 Bad Request\r\nconnection: close\r\n\r\n")
  })
  const front = serverPem
    ? tls.createServer({ key: serverPem, cert: serverPem }, (socket) => {
        httpServer.emit("connection", socket)
      })
    : httpServer

  return net.createServer({ noDelay: true, allowHalfOpen: true }, (socket) => {
    const { roundTripMs } = gateway.account.behaviour
    front.emit("connection", roundTripMs ? acrossNetwork(socket, roundTripMs) : socket)
  })
}

async function serve(
  gateway: Gateway,
  limits: RateLimits,
  request: http.IncomingMessage,
  response: http.ServerResponse,
): Promise<void> {
  const { method = "GET", headers } = request
  const url = new URL(`http://${LOOPBACK}${request.url}`)
  const bytes = await readBody(request)
  const { books, behaviour } = gateway.account
  const send = (status: number, body: string, more?: Record<string, string>): void => {
    const date = new Date(books.now()).toUTCString()
    response.writeHead(status, { "content-type": "application/json", date, ...more }).end(body)
  }
  const refuse = ({ reply }: Refusal, more?: Record<string, string>): void =>
    send(reply.status, JSON.stringify(reply.body), more)

  const asset = hostedFieldsAsset(url.pathname)
  if (asset) return send(200, asset.body, { "content-type": asset.type })
  if (!url.pathname.startsWith("/v1/")) return refuse(new Refusal(404))
  if (/^\/v1\/tokens\/?$/.test(url.pathname)) {
    if (headers.apikey !== CLOVER_ACCOUNT.publicToken) return refuse(new Refusal(401))
  } else {
    const isMerchant = headers.authorization === `Bearer ${CLOVER_ACCOUNT.privateToken}`
    if (!isMerchant) return refuse(new Refusal(401))
    const tooMany = limits.enter(behaviour.cloverRateLimits)
    if (tooMany) return refuse(new Refusal(429), tooMany)
    response.once("close", () => limits.leave())
  }

  const body = parseBody(bytes)
  if (!body) return refuse(invalid("The body is not a JSON object."))
  receive(gateway, { method, url, headers, body }, { send, drop: () => response.destroy() })
}

function parseBody(bytes: Buffer | undefined): Body | undefined {
  try {
    return bytes && z.looseObject({}).parse(JSON.parse(bytes.toString() || "{}"))
  } catch {
    return undefined
  }
}
