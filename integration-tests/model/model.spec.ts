import { eventually } from "../support"
import { useMoneyStore } from "../support/money"
import { differences } from "./books"
import { Player } from "./player"
import { storiesFor } from "./random"

const SEED = Number(process.env.MODEL_SEED ?? 1)
const OPERATIONS = Number(process.env.MODEL_OPERATIONS ?? 160)
/** The order-canceled subscriber runs a moment after the reply. */
const SUBSCRIBER_MS = 10_000

const { store, money } = useMoneyStore()

const cases = storiesFor(SEED, OPERATIONS).map((story, number) => ({
  story,
  number,
  voidPreauth: number % 2 === 0,
}))

test.each(cases)(
  `seed ${SEED}, story $number (a Preauth can be voided: $voidPreauth)`,
  async ({ story, voidPreauth }) => {
    await store.simulator.behave({ voidPreauth })
    const player = new Player(store, money, story)
    await player.begin()
    const expectNone = (found: unknown[]) => {
      if (found.length === 0) return
      const { steps: _, ...setup } = story
      throw new Error([JSON.stringify(found), JSON.stringify(setup), ...player.played].join("\n"))
    }
    const expectAgreement = async () => expectNone(await differences(store, money, player.cart))

    for (const step of story.steps) {
      await player.play(step)
      await eventually(expectAgreement, SUBSCRIBER_MS)
    }
    // With nothing left on the list, the books must agree outright.
    expectNone((await player.tidy()).map(({ message }) => message))
    await expectAgreement()
  },
)
