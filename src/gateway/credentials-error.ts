const PROBLEMS = {
  empty: "The certificate is empty. Paste the whole PEM file, or upload it.",
  too_large: "The file is over 256 KB, so it is not a store certificate. Those are about 2 KB.",
  unrecognized:
    "This is neither a PEM nor a PKCS#12 file. A PEM has a private key and a certificate, each between BEGIN and END lines.",
  java_keystore:
    "This is a Java keystore. Convert it to PKCS#12 with `keytool -importkeystore`, or use the store's PEM file.",
  no_key: "The private key is missing. Copy the whole file, including the part marked PRIVATE KEY.",
  no_certificate:
    "The certificate is missing. Copy the whole file, including the part marked CERTIFICATE.",
  damaged_key:
    "The private key is cut off or altered. Copy it again, with its BEGIN and END lines.",
  damaged_certificate:
    "The certificate is cut off or altered. Copy it again, with its BEGIN and END lines.",
  damaged_pkcs12:
    "The PKCS#12 file is damaged or uses a cipher that is not supported. Export it again, or use the store's PEM file.",
  too_many_iterations:
    "The key is protected with more than 1,000,000 iterations, which take too long to read. Export it again with fewer, or use the store's PEM file.",
  passphrase_required: "The private key is encrypted. Enter its passphrase.",
  wrong_passphrase:
    "The passphrase does not open the private key. If it is the right one, the key's cipher is too old (DES or RC2): use the store's original PEM file.",
  key_mismatch:
    "The private key does not belong to the certificate. Both must come from the same file.",
  several_identities:
    "There is more than one private key with a certificate here. Keep only this store's.",
  too_weak: "The certificate's key or signature is too weak for TLS. Ask First Data to reissue it.",
} as const

export type CredentialsProblem = keyof typeof PROBLEMS

/** A store certificate that cannot be used. The message says why, and holds nothing of the file. */
export class CredentialsError extends Error {
  override readonly name = "CredentialsError"
  readonly problem: CredentialsProblem

  constructor(problem: CredentialsProblem) {
    super(PROBLEMS[problem])
    this.problem = problem
  }
}
