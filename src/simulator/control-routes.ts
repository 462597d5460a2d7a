import { z } from "zod"
import { changeRules } from "./account"
import { moveClock } from "./clock"
import { summarizeCharge } from "./clover/charge"
import { useDashboard } from "./clover/dashboard"
import type { RateLimits } from "./clover/rate-limits"
import { faultSchema } from "./faults"
import type { Gateway } from "./gateway"
import { behaviourChange, changeBehaviour, InputError, validate } from "./options"
import { summarize } from "./order"
import { atHour, pacificDayOf, daysLater } from "./pacific-time"
import { exportReport } from "./report/export"
import { useTerminal } from "./report/terminal"
import { nextDate, stateOf, type Schedule } from "./schedule"

/** Text is sent as CSV, and all else as JSON. */
export type Result = object | string
export type Routes = Record<string, (input: { body: unknown; query: URLSearchParams }) => Result>

const ruleText = z.string().nullish()
const rulesChange = z.strictObject({ shippingFile: ruleText, fulltax: ruleText })

const clockChange = z
  .strictObject({
    now: z
      .union(
        [
          z.iso.date().transform((day) => atHour(day, 12)),
          z.iso.datetime({ offset: true }).transform((time) => Date.parse(time)),
        ],
        "expected a day such as 2030-01-31, or a time with a zone such as 2030-01-31T20:00:00Z",
      )
      .optional(),
    advanceDays: z.number().min(0).max(36_500).optional(),
  })
  .refine(
    ({ now, advanceDays }) => (now === undefined) !== (advanceDays === undefined),
    "Give either now or advanceDays",
  )

export function controlRoutes(gateway: Gateway, limits: RateLimits): Routes {
  const { account } = gateway
  const { books, behaviour: initialBehaviour, rules: initialRules } = account
  const clock = (): object => ({ now: new Date(books.now()), today: pacificDayOf(books.now()) })

  return {
    "GET /transactions": () => ({ transactions: books.received }),
    "GET /requests": () => ({ requests: gateway.requests }),
    "GET /orders": ({ query }) => ({
      orders: [
        ...select(books.orders, query)
          .filter((order) => order.entries.length > 0)
          .map((order) => summarize(order, books.openBatch)),
        ...select(books.charges, query)
          .filter((charge) => !charge.isDeclined)
          .map((charge) => ({
            gateway: "clover",
            token: charge.token.id,
            ...summarizeCharge(charge, books.openBatch, books.now()),
          })),
      ],
    }),
    "GET /schedules": ({ query }) => ({ schedules: select(books.schedules, query).map(describe) }),
    "GET /report": ({ query }) => exportReport(account, query),
    "POST /terminal": ({ body }) => useTerminal(account, body),
    "POST /clover/dashboard": ({ body }) => useDashboard(account, body),
    "GET /clover/limits": () => limits.counts,

    "GET /faults": () => ({ faults: gateway.faults }),
    "POST /faults": ({ body }) => {
      gateway.faults.push(validate(faultSchema, body))
      return { faults: gateway.faults }
    },
    "DELETE /faults": () => ({ faults: (gateway.faults = []) }),
    "POST /release": () => ({ released: gateway.release() }),

    "GET /behaviour": () => account.behaviour,
    "POST /behaviour": ({ body }) => {
      account.behaviour = changeBehaviour(account.behaviour, validate(behaviourChange, body))
      return account.behaviour
    },
    "POST /rules": ({ body }) => {
      account.rules = changeRules(account.rules, validate(rulesChange, body))
      return {}
    },

    "POST /settle": () => {
      books.settle()
      return {}
    },
    "GET /clock": clock,
    "POST /clock": ({ body }) => {
      const { now, advanceDays = 0 } = validate(clockChange, body)
      const to = now ?? daysLater(books.now(), advanceDays)
      // A card's expiry has a two-digit year.
      if (!(to >= Date.UTC(2000, 0) && to < Date.UTC(2100, 0))) {
        throw new InputError("The clock must stay within the years 2000 to 2099")
      }
      moveClock(books, to)
      return clock()
    },
    "POST /reset": () => {
      gateway.reset()
      limits.reset()
      account.behaviour = initialBehaviour
      account.rules = initialRules
      return {}
    },
  }
}

function select<Row>(rows: Map<string, Row>, query: URLSearchParams): Row[] {
  if (!query.has("oid")) return [...rows.values()]
  return query.getAll("oid").flatMap((oid) => rows.get(oid) ?? [])
}

function describe(schedule: Schedule): object {
  const { oid, cents, periodicity, startDate, installments, threshold, card, payments } = schedule
  return {
    oid,
    state: stateOf(schedule),
    cents,
    periodicity,
    startDate,
    installments,
    threshold,
    nextDate: nextDate(schedule),
    last4: card.last4,
    payments,
  }
}
