// The seam between the money code and the gateways. Each back end translates for one gateway.
export type { Card } from "../gateway"

export * from "./abilities"
export * from "./backend"
export * from "./open"
