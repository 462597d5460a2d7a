// npm runs this before it packs the plugin, and when a store installs the plugin from git.
const { spawnSync } = require("node:child_process")
const fs = require("node:fs")
const path = require("node:path")

const root = path.dirname(__dirname)

function run(command) {
  // `npm pack` prints the tarball's name on standard output, which scripts read.
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: ["ignore", 2, 2] })
  if (status !== 0) process.exit(status ?? 1)
}

if (!process.env.FIRST_DATA_SKIP_BUILD) {
  if (!fs.existsSync(path.join(root, "node_modules"))) run("node scripts/run.js")
  run("npm run build")
}
