// Applies the Virtual Terminal's report, and takes back what was recorded in error. It calls no gateway.
export { readReconciledThrough } from "./coverage"
export { reconcile, type Reconciliation } from "./reconcile"
export { takeBack, type TakeBack } from "./take-back"
