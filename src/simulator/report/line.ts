/** One transaction that the gateway processed, before any choice of how the report spells it. */
export type Line = {
  oid: string
  type: "PREAUTH" | "SALE" | "POSTAUTH" | "FORCED" | "CREDIT" | "VOID"
  cents: number
  tdate: number
  approved: boolean
  user: string
  reference?: string
  invoice?: string
  po?: string
  last4?: string
  /** As MM/YY. */
  expiry?: string
  /** The tdate of the transaction that a Void undid, or of the payment that a Return names. */
  about?: number
}
