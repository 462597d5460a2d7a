import forge from "node-forge"
import { CredentialsError } from "./credentials-error"

const { asn1 } = forge

/** As many as node-forge reads. Common tools choose from 2,000 to 600,000. */
const MAX_ITERATIONS = 1_000_000
/** A PKCS#12 file wraps its bags in two octet strings. */
const WRAPPINGS = 2

/** Refuses an encrypted key or a PKCS#12 file past the limit, before any key is derived. */
export function refuseSlowKeys(der: Buffer): void {
  if (countsIn(der.toString("latin1"), WRAPPINGS).some((count) => count > MAX_ITERATIONS)) {
    throw new CredentialsError("too_many_iterations")
  }
}

function countsIn(der: string, wrappings: number): number[] {
  try {
    return countsUnder(asn1.fromDer(der), wrappings)
  } catch {
    return []
  }
}

/** Each scheme writes its count straight after its salt. */
function countsUnder({ type, value }: forge.asn1.Asn1, wrappings: number): number[] {
  if (typeof value === "string") {
    return type === asn1.Type.OCTETSTRING && wrappings > 0 ? countsIn(value, wrappings - 1) : []
  }
  return value.flatMap((child, at) =>
    child.type === asn1.Type.INTEGER && value[at - 1]?.type === asn1.Type.OCTETSTRING
      ? parseInt(forge.util.bytesToHex(String(child.value)), 16)
      : countsUnder(child, wrappings),
  )
}
