// All that we rely on and Medusa does not promise. unit-tests/internals.spec.ts states each point.
export * from "./compatibility"
export * from "./event-bus"
export * from "./generated"
export * from "./names"
