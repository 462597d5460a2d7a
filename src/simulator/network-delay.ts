import type { Socket } from "node:net"
import { Duplex } from "node:stream"
import { setTimeout as sleep } from "node:timers/promises"

/**
 * A new socket as it would behave across a network: all that passes takes half a round trip, the
 * TLS handshake included. The kernel has done TCP's handshake, so the first bytes wait that out.
 */
export function acrossNetwork(socket: Socket, roundTripMs: number): Duplex {
  const inward = lane(roundTripMs / 2, performance.now() + roundTripMs)
  const outward = lane(roundTripMs / 2, 0)
  const far = new Duplex({
    read() {},
    write(chunk, _encoding, done) {
      outward(() => socket.write(chunk))
      done()
    },
    final(done) {
      outward(() => socket.end())
      done()
    },
    destroy(error, done) {
      outward(() => socket.destroySoon())
      done(error)
    },
  })
  socket.on("data", (chunk) => inward(() => far.push(chunk)))
  socket.on("end", () => inward(() => far.push(null)))
  socket.on("close", () => inward(() => far.destroy()))
  return far
}

/** One direction, in which nothing overtakes. */
function lane(delayMs: number, opensAt: number): (arrive: () => void) => void {
  let last = Promise.resolve()
  return (arrive) => {
    const wait = Math.max(0, opensAt - performance.now()) + delayMs
    last = Promise.all([last, sleep(wait, null, { ref: false })]).then(arrive)
  }
}
