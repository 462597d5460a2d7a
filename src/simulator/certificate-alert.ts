import { Duplex } from "node:stream"

const RECORD_HEADER_BYTES = 5
const HANDSHAKE_RECORD = 22
const MAX_HANDSHAKE_BYTES = 64 * 1024
/** A TLS 1.2 record that says: alert, fatal, unknown_ca. */
const UNKNOWN_CA_ALERT = Buffer.from([21, 3, 3, 0, 2, 2, 48])

/**
 * Node judges a client's certificate only after the handshake, too late for an alert. TLS 1.2
 * sends the certificate in the clear, so this looks for it on its way to the TLS layer and fails
 * the handshake as other servers do. The server still checks the certificate afterwards.
 */
export function alertUnlessPresented(socket: Duplex, certificate: Buffer): Duplex {
  const passage = new Duplex({
    read: () => socket.resume(),
    write: (chunk, _encoding, done) => socket.write(chunk, done),
    final: (done) => socket.end(done),
    destroy(error, done) {
      socket.destroy()
      done(error)
    },
  })
  let seen: Buffer | undefined = Buffer.alloc(0)

  socket.on("data", (chunk: Buffer) => {
    if (socket.writableEnded) return
    if (seen) {
      seen = Buffer.concat([seen, chunk])
      const handshake = clearHandshake(seen)
      if (seen.length > MAX_HANDSHAKE_BYTES || (handshake && !handshake.includes(certificate))) {
        socket.end(UNKNOWN_CA_ALERT)
        return
      }
      if (handshake) seen = undefined
    }
    if (!passage.push(chunk)) socket.pause()
  })
  socket.on("end", () => (seen ? socket.destroy() : passage.push(null)))
  socket.on("close", () => passage.destroy())
  return passage
}

/** The client's handshake messages, once a record of another type shows that they are complete. */
function clearHandshake(bytes: Buffer): Buffer | undefined {
  const messages: Buffer[] = []
  for (let at = 0; at + RECORD_HEADER_BYTES <= bytes.length;) {
    if (bytes[at] !== HANDSHAKE_RECORD) return Buffer.concat(messages)
    const start = at + RECORD_HEADER_BYTES
    at = start + bytes.readUInt16BE(at + 3)
    messages.push(bytes.subarray(start, at))
  }
  return undefined
}
