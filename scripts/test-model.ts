// The model-based test at length: `npm run test:model -- [operations] [seed] [story ...]`.
import { spawnSync } from "node:child_process"
import path from "node:path"

const [operations = "3000", seed = "1", ...stories] = process.argv.slice(2)
if (![operations, seed, ...stories].every((value) => /^[1-9]\d{0,4}$/.test(value))) {
  console.error(
    "Usage: npm run test:model -- [operations] [seed] [story ...], all whole numbers from 1 to 99999.",
  )
  process.exit(2)
}

const { status } = spawnSync(
  process.execPath,
  [path.join(__dirname, "run.js"), "jest", "integration-tests/model/random-stories.spec.ts"],
  {
    stdio: "inherit",
    env: {
      ...process.env,
      MODEL_OPERATIONS: operations,
      MODEL_SEED: seed,
      MODEL_STORIES: stories.join(",") || undefined,
    },
  },
)
process.exit(status ?? 1)
