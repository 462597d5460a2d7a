// Medusa's loyalty plugin debits a cart's gift cards and store credit just before its payment is
// authorized. Its undo cancels a workflow that is not stored, so no workflow engine finds it, and
// the debits stay when the completion fails. integration-tests/crowded tests all of this.

/** The plugin's module that keeps the balances, gift cards' included. */
export const STORE_CREDIT_MODULE = "store_credit"

export interface StoreCreditService {
  listAccountTransactions(filter: object, config: object): Promise<{ id: string }[]>
  deleteTransactions(ids: string[]): Promise<void>
}

/** What the plugin's own undo means to do. Should that work one day, it finds nothing left. */
export async function deleteCartDebits(service: StoreCreditService, cartId: string): Promise<void> {
  const filter = { type: "debit", reference: "cart", reference_id: cartId }
  const debits = await service.listAccountTransactions(filter, { select: ["id"] })
  if (debits.length > 0) await service.deleteTransactions(debits.map(({ id }) => id))
}
