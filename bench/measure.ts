/** Prepares one round, untimed, and returns the part of it to time. */
export type Contender = (round: number) => Promise<Timed> | Timed
interface Timed {
  (): Promise<unknown>
  /** Checks or tidies up, untimed. */
  after?(): Promise<unknown>
}

interface Rounds {
  warmUp: number
  rounds: number
}

export async function millisecondsOf(work: Timed): Promise<number> {
  const start = performance.now()
  await work()
  return performance.now() - start
}

/**
 * Each contender's time, in milliseconds: its median share of a round, of the median round. They
 * take turns in every order, so that whatever else the machine is doing slows them all alike.
 */
export async function medians<Name extends string>(
  { warmUp, rounds }: Rounds,
  contenders: Record<Name, Contender>,
): Promise<Record<Name, number>> {
  const entries = Object.entries<Contender>(contenders).map(([name, prepare]) => ({
    name,
    prepare,
    times: [] as number[],
  }))
  for (let round = 0; round < warmUp + rounds; round++) {
    for (const { prepare, times } of entries) {
      const timed = await prepare(round)
      const time = await millisecondsOf(timed)
      await timed.after?.()
      if (round >= warmUp) times.push(time)
    }
    entries.push(...entries.splice(0, 1))
    if (entries.length > 2 && (round + 1) % entries.length === 0) entries.reverse()
  }
  const totals = Array.from({ length: rounds }, (_, round) =>
    entries.reduce((total, { times }) => total + times[round]!, 0),
  )
  const results = entries.map(({ name, times }) => {
    const share = median(times.map((time, round) => time / totals[round]!))
    return [name, share * median(totals)]
  })
  return Object.fromEntries(results) as Record<Name, number>
}

/** The same for teams, all of whose members take turns. A team's time is its middle member's. */
export async function teamMedians<Name extends string>(
  rounds: Rounds,
  teams: Record<Name, Contender[]>,
): Promise<Record<Name, number>> {
  const members = Object.values<Contender[]>(teams).flat()
  const times = await medians(rounds, Object.fromEntries(members.entries()))
  const results = Object.entries<Contender[]>(teams).map(([name, team]) => [
    name,
    median(team.map((member) => times[members.indexOf(member)]!)),
  ])
  return Object.fromEntries(results) as Record<Name, number>
}

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)]!
}
