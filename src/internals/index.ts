// All that we rely on and Medusa does not promise. integration-tests/internals.spec.ts tests it.
export * from "./compatibility"
export * from "./event-bus"
export * from "./generated"
export * from "./hooks"
export * from "./loyalty"
export * from "./names"
