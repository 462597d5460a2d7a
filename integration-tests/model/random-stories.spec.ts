import { Dice } from "./dice"
import { improvise } from "./improvise"
import { MOVES } from "./moves"
import { setupFrom } from "./setup"
import { Stage } from "./stage"
import { Story } from "./story"

const { MODEL_SEED = "1", MODEL_OPERATIONS, MODEL_STORIES } = process.env
const OPERATIONS = Number(MODEL_OPERATIONS ?? 120)
const ONLY = MODEL_STORIES?.split(",").map(Number)
const MS_PER_OPERATION = 5000

const stage = new Stage()
/** At once, where jest would hold it back until the run is over. */
const say = (text: string) => (MODEL_OPERATIONS || ONLY) && process.stderr.write(`${text}\n`)

async function tell(number: number): Promise<{ steps: Story["steps"]; failure?: string }> {
  const dice = Dice.seeded(`${MODEL_SEED} ${number}`)
  const story = await Story.begin(stage, setupFrom(dice))
  try {
    await improvise(story, dice)
    await story.end()
    return story
  } catch (error) {
    const replay = `npm run test:model -- 1 ${MODEL_SEED} ${number}`
    const failure = `Story ${number} failed. Replay it with: ${replay}\n${(error as Error).message}\n`
    say(failure)
    return { steps: story.steps, failure }
  }
}

function reportUnplayed(steps: Story["steps"]): void {
  for (const [name, { route, alwaysFails }] of Object.entries(MOVES)) {
    const tries = steps.filter((step) => step.name === name)
    if (!route || tries.some(({ succeeded }) => succeeded)) continue
    const why = alwaysFails ?? tries[0]?.line.split("=> ")[1] ?? ""
    say(`Never answered 200, in ${tries.length} tries: ${route} ${why}`)
  }
}

test(
  `the money stays right through the stories of seed ${MODEL_SEED}`,
  async () => {
    const started = Date.now()
    const steps: Story["steps"] = []
    const failures: string[] = []
    let stories = 0
    while (ONLY ? stories < ONLY.length : steps.length < OPERATIONS) {
      const told = await tell(ONLY?.[stories] ?? stories + 1)
      steps.push(...told.steps)
      if (told.failure) failures.push(told.failure)
      else if (ONLY) say(told.steps.map(({ line }) => line).join("\n"))
      if (++stories % 10 === 0) say(`${steps.length} operations so far`)
    }

    const seconds = Math.round((Date.now() - started) / 1000)
    say(
      `${steps.length} operations in ${stories} stories took ${seconds} s. ${failures.length} failed.`,
    )
    if (!ONLY) reportUnplayed(steps)
    const shown = MODEL_OPERATIONS || ONLY ? failures.map((each) => each.split("\n")[0]) : failures
    if (failures.length) throw new Error(shown.join("\n"))
  },
  Math.max(OPERATIONS, 100 * (ONLY?.length ?? 0)) * MS_PER_OPERATION,
)
