export function addTo<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  const group = groups.get(key)
  if (group) group.push(item)
  else groups.set(key, [item])
}

/** The items with the lowest score: several if they tie, and none if no score is finite. */
export function lowest<Item>(items: readonly Item[], score: (item: Item) => number): Item[] {
  const scores = items.map(score)
  const best = scores.reduce((a, b) => Math.min(a, b), Infinity)
  return best === Infinity ? [] : items.filter((_, index) => scores[index] === best)
}

/** Counts how often each value is seen. */
export class Tally extends Map<string, number> {
  add(value: string): void {
    this.set(value, (this.get(value) ?? 0) + 1)
  }

  /** The value seen most often, unless two tie. */
  get leader(): string | undefined {
    const [first, second] = lowest([...this], ([, count]) => -count)
    return second ? undefined : first?.[0]
  }
}
