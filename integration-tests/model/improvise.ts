import type { Dice } from "./dice"
import { BASICS, SUBJECTS } from "./moves"
import type { Moves } from "./moves/move"
import type { Story, Twist } from "./story"

const FAULTS = ["drop-before", "drop-after", "garbage", "http-500", "decline"]
/** How many steps follow once every order is canceled, archived or deleted. */
const AFTERMATH = 4

/** Most calls go well, and most buttons are clicked once. */
function mishaps(dice: Dice, calls: string[], badLuck: number): Twist {
  const spoiled = [...calls, "LOOKUP"].filter(() => dice.chance(badLuck))
  const faults = Object.fromEntries(spoiled.map((type) => [type, dice.pick(FAULTS)]))
  return { faults: spoiled.length ? faults : undefined, times: dice.pick([1, 1, 1, 1, 1, 1, 2, 3]) }
}

/** Plays moves at random, each chosen from those that the story's state offers. */
export async function improvise(story: Story, dice: Dice): Promise<void> {
  const subjects = SUBJECTS.filter(({ chance }) => dice.chance(chance))
  const moves: Moves = Object.assign({}, BASICS, ...subjects.map((subject) => subject.moves))
  let hadOrder = false

  for (let left = dice.pick([15, 25, 35, 45]); left > 0; left--) {
    const scene = story.scene(dice)
    const offers = Object.entries(moves).flatMap(([name, { weight, calls }]) => {
      const offer = story.offerOf(name, scene)
      if (!offer) return []
      return { name, offer, calls, weight: typeof weight === "number" ? weight : weight(scene) }
    })
    const chosen = dice.weigh(offers)
    if (!chosen) return
    const { name, offer, calls } = chosen
    await story.step(name, { ...(calls && mishaps(dice, calls, story.setup.badLuck)), ...offer })

    const { orders } = story.world
    hadOrder ||= orders.length > 0
    const isOver = hadOrder && orders.every(({ status }) => /canceled|archived/.test(status))
    if (isOver) left = Math.min(left, AFTERMATH)
  }
}
