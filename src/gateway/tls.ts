import tls from "node:tls"
import { CredentialsError } from "./credentials-error"

/** The least that the server's RSA keys and Diffie-Hellman group may have, on every Node. */
export const MIN_SERVER_KEY_BITS = 2048
const MIN_SERVER_CURVE_BITS = 224

/**
 * Node 24 and some builds of 22 load a 1024-bit key only at OpenSSL's security level 1. That level
 * is set on this one context, and `checkServer` takes back what it would let the server get away
 * with.
 */
export function secureContext(
  { pem, keyBits }: { pem: string; keyBits: number },
  ca?: string | Buffer,
): tls.SecureContext {
  const ciphers = keyBits < MIN_SERVER_KEY_BITS ? `${tls.DEFAULT_CIPHERS}:@SECLEVEL=1` : undefined
  try {
    return tls.createSecureContext({ key: pem, cert: pem, ca, ciphers, minVersion: "TLSv1.2" })
  } catch (error) {
    const weak = /too (small|weak)/.test(String(error))
    throw new CredentialsError(weak ? "too_weak" : "damaged_certificate")
  }
}

/** Runs once the chain is verified: the name must match, and no key in the chain may be weak. */
export function checkServer(host: string, certificate: tls.PeerCertificate): Error | undefined {
  const chain = new Set([certificate as tls.DetailedPeerCertificate])
  for (const { bits, asn1Curve, issuerCertificate } of chain) {
    if (bits !== undefined && bits < (asn1Curve ? MIN_SERVER_CURVE_BITS : MIN_SERVER_KEY_BITS)) {
      return new Error("The server's key is too weak.")
    }
    if (issuerCertificate) chain.add(issuerCertificate)
  }
  return tls.checkServerIdentity(host, certificate)
}
