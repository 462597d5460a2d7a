import { z } from "zod"
import { description, numeric, oneOf, optional, wholeNumber } from "./input"

/** The `periodic` entity, less its action. */
export const periodicEntity = z
  .object({
    installments: wholeNumber(-1, 99, "must be a whole number up to 99, or -1 for no end"),
    every: z.object({ count: wholeNumber(1, 99), unit: oneOf(["day", "month", "year"]) }),
    startDate: numeric('must be a date such as "2031-03-15", or "immediate"', (text) => {
      if (text.toLowerCase() === "immediate") return "immediate"
      return z.regexes.date.test(text) ? text.replaceAll("-", "") : null
    }),
    retries: optional(wholeNumber(1, 5)),
    comments: description(100),
  })
  .transform(({ installments, every, startDate, retries, comments }) => ({
    installments,
    periodicity: `${every.unit[0]}${every.count}`,
    startdate: startDate,
    threshold: retries,
    comments,
  }))
