/** A decision was made on ledger rows that have changed since. Nothing was sent. */
export class Conflict extends Error {}

/** The ledger's conditional writes return nothing when they lose a race. */
export function orConflict<T>(written: T | undefined): T {
  if (written === undefined) throw new Conflict()
  return written
}
