import type { IncomingMessage } from "node:http"
import ipaddr from "ipaddr.js"
import proxyAddr from "proxy-addr"

export interface ClientAddress {
  ip: string | null
  /** One subscriber has a whole /64 of IPv6 addresses to change between. */
  network: string | null
}

/**
 * Walks X-Forwarded-For back from the socket for as long as the hop is a trusted proxy. Not
 * `req.ip`: Medusa always trusts one hop, so without a proxy the shopper would choose it.
 */
export function clientAddress(req: IncomingMessage, trusted: number | string[]): ClientAddress {
  const trust = typeof trusted === "number" ? (_: string, hop: number) => hop < trusted : trusted
  // Some proxies add the port.
  const forwarded = proxyAddr(req, trust)?.replace(/^\[(.+)\](:\d+)?$|^([\d.]+):\d+$/, "$1$3")
  const text = [forwarded, req.socket.remoteAddress].find((each) => each && ipaddr.isValid(each))
  if (!text) return { ip: null, network: "unknown" }

  const address = ipaddr.process(text)
  const ip = address.toString()
  if (address.kind() === "ipv4") return { ip, network: ip }
  return { ip, network: `${address.toNormalizedString().split(":").slice(0, 4).join(":")}::/64` }
}
