import { createCipheriv, createDecipheriv, createHmac, randomBytes, scryptSync } from "node:crypto"
import { errors } from "../../../errors"

const FORMAT = "v1"
const CIPHER = "aes-256-gcm"
const TAG = { authTagLength: 16 }

interface Key {
  id: string
  secret: Buffer
}

/** Stretched, because an option can be a phrase, and the key id would let one test guesses. */
function derive(phrase: string): Key {
  const secret = scryptSync(phrase, "medusa-plugin-first-data", 32)
  return { secret, id: createHmac("sha256", secret).update("key id").digest("hex").slice(0, 12) }
}

/**
 * Seals text as `v1.<key id>.<nonce>.<tag>.<ciphertext>`. The owner is authenticated too, so a
 * sealed certificate cannot be copied to another account's row.
 */
export class Keyring {
  readonly #current: Key | undefined
  readonly #all: Key[]

  constructor(current: string | undefined, previous: readonly string[]) {
    this.#current = current ? derive(current) : undefined
    this.#all = [...(this.#current ? [this.#current] : []), ...previous.filter(Boolean).map(derive)]
  }

  get canSeal(): boolean {
    return this.#current !== undefined
  }

  seal(text: string, owner: string): string {
    if (!this.#current) {
      throw errors.encryptionKeyMissing("certificate")
    }
    const nonce = randomBytes(12)
    const cipher = createCipheriv(CIPHER, this.#current.secret, nonce, TAG)
    cipher.setAAD(Buffer.from(owner))
    const body = Buffer.concat([cipher.update(text, "utf8"), cipher.final()])
    const parts = [nonce, cipher.getAuthTag(), body].map((part) => part.toString("base64url"))
    return [FORMAT, this.#current.id, ...parts].join(".")
  }

  open(sealed: string, owner: string, what = "certificate"): string {
    const [, keyId = "", nonce = "", tag = "", body = ""] = sealed.split(".")
    const key = this.#all.find(({ id }) => id === keyId)
    if (!key) {
      throw this.#current
        ? errors.encryptionKeyWrong(what, keyId)
        : errors.sealedWithNoKeySet(what, keyId)
    }
    try {
      const decipher = createDecipheriv(CIPHER, key.secret, Buffer.from(nonce, "base64url"), TAG)
      decipher.setAAD(Buffer.from(owner)).setAuthTag(Buffer.from(tag, "base64url"))
      return Buffer.concat([decipher.update(body, "base64url"), decipher.final()]).toString("utf8")
    } catch {
      throw errors.sealBroken(what)
    }
  }

  /** Moves text from a previous key to the current one. Null where it need not or cannot be. */
  reseal(sealed: string, owner: string): string | null {
    if (!this.#current || sealed.split(".")[1] === this.#current.id) return null
    try {
      return this.seal(this.open(sealed, owner), owner)
    } catch {
      // One that cannot be opened must not hold up the rest. Whoever uses it is told the cause.
      return null
    }
  }
}
