import { setImmediate as nextTurn } from "node:timers/promises"

export type ImportStage = "reading" | "loading" | "learning" | "comparing" | "applying"
export type OnProgress = (stage: ImportStage, done: number, total: number) => void

const SLICE = 500

/** Goes through many items, and lets the server answer other requests between slices. */
export async function inSlices<Item>(
  items: Iterable<Item>,
  visit: (item: Item) => void,
  onSlice?: (done: number) => void,
): Promise<void> {
  let done = 0
  for (const item of items) {
    visit(item)
    if (++done % SLICE) continue
    onSlice?.(done)
    await nextTurn()
  }
}
