import { z } from "zod"
import { ORDER_TYPES } from "./request"

/** The last two are Clover's calls that move no money. */
const CALLS = [...ORDER_TYPES, "LOOKUP", "TOKEN"]
const ordertype = z.string().trim().toUpperCase().pipe(z.enum(CALLS)).nullish()

export const faultSchema = z.discriminatedUnion("kind", [
  z.strictObject({ kind: z.enum(["drop-before", "drop-after", "decline"]), ordertype }),
  z.strictObject({
    kind: z.enum(["stall", "garbage", "http-500"]),
    ordertype,
    booked: z.boolean().default(true),
  }),
  z.strictObject({
    kind: z.literal("error"),
    ordertype,
    text: z.string().min(1),
    message: z.string().optional(),
    booked: z.boolean().default(false),
  }),
])
export type Fault = z.output<typeof faultSchema>

/** Whether the request is processed when it arrives, whatever becomes of the reply. */
export function isProcessed(fault: Fault | undefined): boolean {
  return fault && "booked" in fault ? fault.booked : fault?.kind !== "drop-before"
}
