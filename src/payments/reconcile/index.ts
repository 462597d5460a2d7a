// The Virtual Terminal's report, compared with the ledger and applied. It never calls the gateway.
export { readReconciledThrough } from "./coverage"
export { reconcile, type Reconciliation } from "./reconcile"
