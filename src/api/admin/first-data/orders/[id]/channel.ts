import { z } from "zod"

export const channelField = z.enum(["phone", "mail", "counter"])
export type Channel = z.output<typeof channelField>
