// The model-based test at length: `npm run test:model -- [operations] [seed]`.
import { spawnSync } from "node:child_process"
import path from "node:path"

const [operations = "10000", seed = "1"] = process.argv.slice(2)
if (![operations, seed].every((value) => /^[1-9]\d{0,8}$/.test(value))) {
  console.error("Usage: npm run test:model -- [operations] [seed], both whole numbers above zero.")
  process.exit(2)
}

const { status } = spawnSync(
  process.execPath,
  [path.join(__dirname, "run.js"), "jest", "integration-tests/model", "--verbose=false"],
  { stdio: "inherit", env: { ...process.env, MODEL_OPERATIONS: operations, MODEL_SEED: seed } },
)
process.exit(status ?? 1)
