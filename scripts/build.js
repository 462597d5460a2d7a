// Builds the package. As `prepare`, npm runs it before packing, and when a store installs from git.
const { spawnSync } = require("node:child_process")
const fs = require("node:fs")
const path = require("node:path")

const root = path.dirname(__dirname)

function run(command) {
  const { status } = spawnSync(command, {
    cwd: root,
    shell: true,
    // `npm pack` prints the tarball's name on standard output, which scripts read.
    stdio: ["ignore", 2, 2],
    // Outside production, Medusa's command wants ts-node, which a plugin's build does not use.
    env: { ...process.env, NODE_ENV: "production", MEDUSA_DISABLE_TELEMETRY: "true" },
  })
  if (status !== 0) process.exit(status ?? 1)
}

if (process.env.npm_lifecycle_event !== "prepare" || !process.env.FIRST_DATA_SKIP_BUILD) {
  if (!fs.existsSync(path.join(root, "node_modules"))) run("node scripts/run.js")
  run("medusa plugin:build")
  run("node scripts/build-storefront.js")
  // Medusa's bundler writes no types for the package's ./admin export.
  const adminTypes = path.join("src", "admin", "index.d.ts")
  fs.copyFileSync(path.join(root, adminTypes), path.join(root, ".medusa", "server", adminTypes))
}
