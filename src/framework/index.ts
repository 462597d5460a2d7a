// Medusa's numbers, errors and Query, in the form that every layer above uses them.
export * from "./amounts"
export * from "./errors"
export * from "./query"
