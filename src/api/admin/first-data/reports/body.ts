import { z } from "zod"
import { looksLikeCardNumber } from "../../../../gateway"
import { describeKey } from "../../../../report"

const isKeepable = (text: string): boolean => !/\p{Cc}/u.test(text) && !looksLikeCardNumber(text)

const answers = z.record(z.string(), z.string()).refine((given) => {
  const entries = Object.entries(given)
  const isAnswer = ([key, value]: [string, string]): boolean =>
    Boolean(describeKey(key)?.choices.includes(value)) && isKeepable(key)
  return entries.length <= 1000 && entries.every(isAnswer)
}, "Each answer is the key of a question, with one of that question's choices.")

export const reportBody = z.strictObject({
  content: z
    .string()
    .refine((text) => !/[^\w+/=\s-]/.test(text), "Send the file in base64.")
    .transform((text) => Buffer.from(text, "base64")),
  apply: z.boolean().default(false),
  name: z
    .string()
    .max(255)
    .nullish()
    .transform((name) => (name && isKeepable(name) ? name : null)),
  answers: answers.default({}),
  confirmed: z.array(z.string().max(200)).max(10_000).default([]),
  reviewed: z.boolean().default(false),
})
