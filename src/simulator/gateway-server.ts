import { constants } from "node:crypto"
import http from "node:http"
import net from "node:net"
import tls from "node:tls"
import { alertUnlessPresented } from "./certificate-alert"
import type { Certificates } from "./certificates"
import type { Caller, Gateway } from "./gateway"
import { MAX_BODY_BYTES, readBody } from "./listener"
import { acrossNetwork } from "./network-delay"

const NO_BODY = Buffer.alloc(0)

/** The gateway's port: mutual TLS, then an HTTP request to any path, or bare XML. */
export function createGatewayServer(gateway: Gateway, certificates: Certificates): net.Server {
  const { serverPem, storeCertificate } = certificates

  const receive = (body: Buffer, caller: Caller): void => {
    try {
      gateway.receive(body, caller)
    } catch (error) {
      console.error("The First Data simulator failed on a request:", error)
      caller.drop()
    }
  }

  const httpServer = http.createServer({ requireHostHeader: false }, (request, response) => {
    const caller: Caller = {
      send(status, body) {
        const headers = { "content-type": "text/xml", "content-length": Buffer.byteLength(body) }
        response.writeHead(status, headers).end(body)
      },
      drop: () => response.destroy(),
    }
    readBody(request).then((body) => receive(body ?? NO_BODY, caller), caller.drop)
  })

  const tlsServer = tls.createServer({
    key: serverPem,
    cert: serverPem,
    // The store's certificate is self-signed, so it is compared below and not verified here.
    requestCert: true,
    rejectUnauthorized: false,
    // Node 24's default security level turns down a 1024-bit key.
    ciphers: "DEFAULT:@SECLEVEL=1",
    minVersion: "TLSv1.2",
    maxVersion: "TLSv1.2",
    // A resumed session would present no certificate.
    secureOptions: constants.SSL_OP_NO_TICKET,
  })
  tlsServer.on("secureConnection", (socket) => {
    const isStore = socket.getPeerX509Certificate()?.raw.equals(storeCertificate)
    const close = (): void => void socket.destroy()
    // Only a client that has sent something may stop sending and still wait for a reply.
    socket.on("error", close).once("end", close)
    socket.once("data", (first: Buffer) => {
      socket.off("end", close)
      if (!isStore) return void socket.end()
      if (/^[A-Z]/.test(first.toString("latin1", 0, 1))) httpServer.emit("connection", socket)
      else readBareXml(socket, receive)
      // Handed on at once: put back with unshift, it would arrive after the records behind it.
      socket.emit("data", first)
    })
  })

  return net.createServer({ noDelay: true, allowHalfOpen: true }, (accepted) => {
    const { refusedCertificate, roundTripMs } = gateway.account.behaviour
    const socket = roundTripMs ? acrossNetwork(accepted, roundTripMs) : accepted
    const alerts = refusedCertificate === "alert"
    tlsServer.emit("connection", alerts ? alertUnlessPresented(socket, storeCertificate) : socket)
  })
}

/** With no length to go by, a request ends at its closing tag or when the client stops sending. */
function readBareXml(socket: tls.TLSSocket, receive: (body: Buffer, caller: Caller) => void): void {
  let body = NO_BODY
  const finish = (): void => {
    socket.off("data", collect).off("end", finish)
    receive(body.length > MAX_BODY_BYTES ? NO_BODY : body, {
      send: (_status, reply) => socket.end(reply),
      drop: () => socket.destroy(),
    })
  }
  const collect = (chunk: Buffer): void => {
    body = Buffer.concat([body, chunk])
    const tail = body.subarray(-(chunk.length + 64)).toString("latin1")
    if (body.length > MAX_BODY_BYTES || /<\/order\s*>/i.test(tail)) finish()
  }
  socket.on("data", collect).on("end", finish)
}
