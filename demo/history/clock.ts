import { ok, type Client } from "../http/client"

export interface Clock {
  /** Makes it this time for the process and for the simulator. Both clocks go on running. */
  set(time: number): Promise<void>
  restore(): Promise<void>
}

/** Medusa and the ledger take every date from `Date`, so moving it dates all that they write. */
export function movableClock(simulator: Client): Clock {
  const RealDate = Date
  let offset = 0
  const now = (): number => RealDate.now() + offset

  // A function, because a Proxy would slow each of the ORM's many `instanceof Date`.
  function MovedDate(...args: unknown[]): Date {
    return Reflect.construct(RealDate, args.length ? args : [now()], new.target ?? RealDate)
  }
  const { parse, UTC, prototype } = RealDate
  globalThis.Date = Object.assign(MovedDate, { now, parse, UTC, prototype }) as never
  // Libraries tell a date by its constructor.
  prototype.constructor = Date

  async function set(time: number): Promise<void> {
    offset = time - RealDate.now()
    await ok(simulator.post("/clock", { now: new RealDate(time).toISOString() }))
  }

  return {
    set,
    async restore() {
      await set(RealDate.now())
      globalThis.Date = prototype.constructor = RealDate
    },
  }
}
