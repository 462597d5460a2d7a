import { z } from "zod"

const list = (given: unknown): unknown => (typeof given === "string" ? given.split(",") : given)

/** A query parameter that may be given once, repeated, or joined with commas. */
export function oneOrMore<const T extends readonly string[]>(values: T): z.ZodType<T[number][]> {
  return z.preprocess(list, z.array(z.enum(values)).min(1))
}

export const idField = z.string().regex(/^[\w-]{1,100}$/, "This is not an id.")

export const idsField = z.preprocess(list, z.array(idField).min(1).max(200))

export const pagingFields = {
  limit: z.coerce.number().int().min(1).max(1000).default(50),
  offset: z.coerce.number().int().min(0).max(100_000_000).default(0),
}
