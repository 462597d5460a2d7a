import { createCipheriv, createHmac, randomBytes, scryptSync } from "node:crypto"
import type { Json } from "../support"

/** What a store held after it had run on a release. `record.ts` writes one. */
export interface Release {
  /** The store's clock at the end. */
  time: string
  /** The SQL of each of the plugin's migrations, by name. */
  migrations: Record<string, string[]>
  /** The rows of the plugin's tables and of Medusa's, as arrays after one of the column names. */
  tables: Record<string, unknown[][]>
  /** The certificate itself is left out, as it has a private key. */
  certificate: { fingerprint: string; expires_at: string }
  /** The lines of the simulator's journal. */
  journal: Json[]
  /** What the release answered, by the path under /admin/first-data. */
  replies: Record<string, Json>
  /** Records that a merchant has yet to act on. */
  open: Record<"hold" | "captured" | "unknown" | "schedule" | "installment", string>
}

/** Seals as the first release did. `record.ts` checks that, byte for byte. */
export function sealV1(text: string, phrase: string, owner: string, nonce = randomBytes(12)) {
  const secret = scryptSync(phrase, "medusa-plugin-first-data", 32)
  const keyId = createHmac("sha256", secret).update("key id").digest("hex").slice(0, 12)
  const cipher = createCipheriv("aes-256-gcm", secret, nonce).setAAD(Buffer.from(owner))
  const body = Buffer.concat([cipher.update(text), cipher.final()])
  const parts = [nonce, cipher.getAuthTag(), body].map((part) => part.toString("base64url"))
  return ["v1", keyId, ...parts].join(".")
}
