// Medusa's numbers, addresses and Query, in the form that every layer above uses them.
export * from "./amounts"

export * from "./query"
export * from "./purchase"
